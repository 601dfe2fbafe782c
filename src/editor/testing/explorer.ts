import * as vscode from 'vscode';
import { KeptResults } from '../results/kept-results';
import type { Services } from '../services';
import { planRun } from './plan';
import { TestTree } from './tree';

/** Runs the requests of the Testing view, and shows their responses afterwards. */
export class TestExplorer {
  readonly tree: TestTree;
  private readonly results = new KeptResults();

  constructor(
    private readonly controller: vscode.TestController,
    private readonly services: Services,
  ) {
    this.tree = new TestTree(controller, services.documents, services.requestFiles);
    services.context.subscriptions.push(this.results);
  }

  async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const [only, ...others] = request.include ?? [];
    if (only && others.length === 0 && this.services.sender.isDoubleClick(only.id)) return;
    const { RunReporter } = await import('./reporter');
    const run = this.controller.createTestRun(request);
    const cancelling = new AbortController();
    const listeners = [token, run.token].map((source) => source.onCancellationRequested(() => cancelling.abort()));
    const reporter = new RunReporter(run, this.tree, this.results);
    try {
      const plan = await planRun(request, this.tree);
      reporter.begin(plan);
      if (token.isCancellationRequested || plan.targets.length === 0) return;
      await this.services.sender.send(plan.targets, {
        show: only !== undefined && others.length === 0 && this.tree.isRequest(only),
        isTest: true,
        signal: cancelling.signal,
        listener: (event) => reporter.follow(event),
      });
    } catch (error) {
      reporter.abort(error);
    } finally {
      for (const listener of listeners) listener.dispose();
      reporter.end();
    }
  }

  async showResponse(item: vscode.TestItem | undefined): Promise<void> {
    const result = item && this.results.get(item.id);
    if (result) await this.services.responses.show(result);
    else void vscode.window.showInformationMessage('No response of this test is kept. Run the test to get one.');
  }
}
