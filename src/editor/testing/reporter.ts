import * as vscode from 'vscode';
import { messageOf, type SourceLocation } from '../../errors';
import { withQuotedCode } from '../../message-code';
import type { Outcome, RequestResult, RunEvent } from '../../run/events';
import type { KeptResults } from '../results/kept-results';
import { indentIfJson } from './indent-json';
import { outputOf, terminalLine } from './output';
import type { RunPlan } from './plan';
import type { TestTree } from './tree';

/** A test that is sent several times ends in the worst of its outcomes. */
const FROM_BEST: readonly Outcome[] = ['cancelled', 'skipped', 'passed', 'failed', 'errored'];
const MOST_MESSAGES_FOR_A_TEST = 50;

interface Standing {
  outcome: Outcome;
  durationMs: number;
  messageCount: number;
}

/** Tells a test run what the engine reports. Every text is masked here. */
export class RunReporter {
  private readonly standings = new Map<vscode.TestItem, Standing>();
  private readonly unfinished = new Set<vscode.TestItem>();

  constructor(
    private readonly run: vscode.TestRun,
    private readonly tree: TestTree,
    private readonly results: KeptResults,
  ) {}

  begin({ requests, unreadableFiles, filesWithoutChecks }: RunPlan): void {
    for (const item of requests) {
      this.unfinished.add(item);
      this.run.enqueued(item);
    }
    for (const file of unreadableFiles) {
      this.run.errored(file, new vscode.TestMessage(file.error ?? 'The file cannot be read.'));
    }
    for (const { label } of filesWithoutChecks) {
      this.run.appendOutput(terminalLine(`${label} has no checks and was left out. Run it by itself to send it.`));
    }
  }

  async follow(event: RunEvent): Promise<void> {
    if (event.type !== 'start' && event.type !== 'finish') return;
    const item = await this.tree.itemOf(event.attempt.source);
    if (event.type === 'finish') this.finish(item, event.result);
    else if (!this.standings.has(item)) this.run.started(item);
  }

  /** The run as a whole failed, so the requests that it did not reach show why. */
  abort(error: unknown): void {
    const message = withQuotedCode(messageOf(error));
    this.run.appendOutput(terminalLine(message));
    for (const item of this.unfinished) this.run.errored(item, new vscode.TestMessage(message));
    this.unfinished.clear();
  }

  end(): void {
    for (const item of this.unfinished) this.run.skipped(item);
    this.run.end();
  }

  private finish(item: vscode.TestItem, result: RequestResult): void {
    const known = this.standings.get(item);
    const standing = known ?? { outcome: result.outcome, durationMs: 0, messageCount: 0 };
    const rank = FROM_BEST.indexOf(result.outcome) - FROM_BEST.indexOf(standing.outcome);
    if (rank > 0) standing.outcome = result.outcome;
    // The response to keep is that of the first failure, or else the last.
    if (!known || rank > 0 || standing.outcome === 'passed') this.results.keep(item.id, result);
    const messages = this.messagesOf(result).slice(0, MOST_MESSAGES_FOR_A_TEST - standing.messageCount);
    standing.messageCount += messages.length;
    standing.durationMs += result.durationMs;
    this.standings.set(item, standing);
    this.unfinished.delete(item);

    this.run.appendOutput(outputOf(result), undefined, item);
    if (standing.outcome === 'passed') this.run.passed(item, standing.durationMs);
    else if (standing.outcome === 'failed') this.run.failed(item, messages, standing.durationMs);
    else if (standing.outcome === 'errored') this.run.errored(item, messages, standing.durationMs);
    else this.run.skipped(item);
  }

  private messagesOf({ attempt, checks, error, response }: RequestResult): vscode.TestMessage[] {
    const mask = (text: string): string => attempt.secrets.mask(text);
    const prefix = attempt.iteration === undefined ? '' : `Pass ${attempt.iteration + 1}: `;
    const messageAt = ({ file, line }: SourceLocation, text: string): vscode.TestMessage => {
      const message = new vscode.TestMessage(prefix + mask(text));
      message.location = new vscode.Location(this.tree.documents.uriOf(file), new vscode.Position(line - 1, 0));
      if (response) message.contextValue = 'reqline.hasResponse';
      return message;
    };
    const messages = checks
      .filter(({ passed }) => !passed)
      .map(({ name, message = name, expected, actual, isExact, location }) => {
        // An assertion's message says it all; a test's needs the test's name.
        const shown = messageAt(location, expected !== undefined || message === name ? message : `${name}: ${message}`);
        if (isExact && expected !== undefined && actual !== undefined) {
          shown.expectedOutput = indentIfJson(mask(expected));
          shown.actualOutput = indentIfJson(mask(actual));
        }
        return shown;
      });
    if (error && error.kind !== 'cancelled')
      messages.push(messageAt(error.location ?? attempt.source, withQuotedCode(mask(error.message))));
    return messages;
  }
}
