import { InputError } from '../errors';
import { chooseArrays } from '../prepare/variables/arrays';
import { stringValue, type GivenValue } from '../prepare/variables/value';
import { findDirective } from '../syntax/directives';
import type { RunNode } from '../syntax/tree';
import { Dispatcher } from './dispatcher';
import { Skip } from './ledger';
import type { Lineage } from './lineage';
import type { RunSummary, RunTarget } from './options';
import type { Ordering } from './ordering';
import { filesReachedBy, openTarget, stepsOf, type Unsent } from './plan';
import { ALONE, Pool } from './pool';
import { RequestScope, type Answers } from './request-scope';
import type { RunContext } from './run-context';
import { RunFiles } from './run-files';
import { sourceAt } from './source';
import { withOverrides, type Inputs, type Pass, type Place, type Step } from './step';
import { Waiter } from './waiter';

/** One send, or one run of files: takes the steps of its plan in order, and hands each to the pool. */
export class Run {
  private readonly files: RunFiles;
  private readonly dispatcher: Dispatcher;
  private readonly pool: Pool;
  /** Absent in a serial run. */
  private ordering?: Ordering;

  constructor(private readonly run: RunContext) {
    const { state, options } = run;
    this.files = new RunFiles(state, options);
    this.dispatcher = new Dispatcher(run);
    this.pool = new Pool(Math.max(options.parallel ?? 1, 1), (result) => options.report?.(result));
  }

  async runAll(targets: readonly RunTarget[]): Promise<RunSummary> {
    const { state, options, ledger } = this.run;
    if ((options.parallel ?? 1) > 1)
      this.ordering = new (await import('./ordering')).Ordering(state.results, ledger.runId);
    try {
      const lastUses = options.rows ? await this.lastUsesOfFiles(targets) : undefined;
      for (const [index, target] of targets.entries()) {
        if (ledger.isStopped) break;
        await this.runTarget(target, (file) => (lastUses?.get(file) ?? -1) > index);
      }
    } finally {
      await this.pool.drain().finally(() => state.results.endRun(ledger.runId));
    }
    return ledger.summary;
  }

  private async runTarget(target: RunTarget, isNeededLater: (file: string) => boolean): Promise<void> {
    const { state, ledger } = this.run;
    const contexts = this.files.contextsFor(target.file);
    const context = await openTarget(target, contexts);
    if ('error' in context) return this.reportUnsent(context);
    try {
      for await (const ofRow of this.files.rows()) {
        const inputs = { ...ofRow, startedIn: target.startedIn ?? target.file };
        for await (const step of stepsOf(target, { contexts, context, inputs }, (line, from) =>
          this.inputsOf(line, from),
        )) {
          await ('node' in step ? this.schedule(step) : this.reportUnsent(step));
          if (ledger.isStopped) return;
        }
        const { row } = inputs;
        if (row === undefined) continue;
        this.pool.afterEarlierJobs(() => {
          state.results.endRow(row, isNeededLater);
          this.dispatcher.earlySends.endRow(row, isNeededLater);
        });
      }
    } catch (error) {
      // The data file is read as the run goes, so it can still fail here.
      if (!(error instanceof InputError)) throw error;
      await this.reportUnsent({ error, location: error.location ?? { file: target.file, line: 1 } });
    }
  }

  /** Each file runs for all rows before the next does, which may need the results of any of them. */
  private async lastUsesOfFiles(targets: readonly RunTarget[]): Promise<Map<string, number>> {
    const lastUses = new Map<string, number>();
    for (const [index, target] of targets.entries()) {
      if (index === 0) continue;
      for (const file of await filesReachedBy(target, this.files.contextsFor(target.file))) lastUses.set(file, index);
    }
    return lastUses;
  }

  private async schedule(step: Step): Promise<void> {
    const { run, pool, dispatcher } = this;
    const { node } = step;
    if (run.options.dryRun && node.scriptsBefore.length + node.scriptsAfter.length > 0) run.hasSkippedScripts = true;
    const answers: Answers = new Map();
    if (!findDirective(node, 'loop')) {
      return pool.add(this.ordering ? await this.ordering.companyOf(step) : ALONE, async (job) => {
        if (!run.ledger.isStopped && !dispatcher.earlySends.takeTurn(step))
          await dispatcher.sendOwn(step, {}, answers, job);
      });
    }
    // The list may come from a response or a script, so all earlier requests finish first.
    let loop = { passes: [] } as { passes: Iterable<Pass>; lineage?: Lineage };
    await pool.add(ALONE, async (job) => {
      if (!run.ledger.isStopped && !dispatcher.earlySends.takeTurn(step)) loop = await dispatcher.planLoop(step, job);
    });
    for (const pass of loop.passes) {
      if (run.ledger.isStopped) return;
      await pool.add(this.ordering ? await this.ordering.companyOf(step) : ALONE, async (job) => {
        if (!run.ledger.isStopped) await dispatcher.sendOwn(step, pass, answers, job, loop.lineage);
      });
    }
  }

  /** Resolves the overrides of a `run` line, which may use what earlier requests have set. */
  private async inputsOf(line: RunNode, from: Place): Promise<Inputs> {
    const { run } = this;
    const { inputs } = from;
    const values = new Map<string, GivenValue>();
    if (line.overrides.length === 0) return withOverrides(inputs, values);
    await this.pool.add(ALONE, async (job) => {
      const caller = this.dispatcher.callerFor(from, job, new Waiter(line.target.text));
      const variables = new RequestScope(run, from, line.start, {}, caller);
      const scope = variables.open(run.options.dryRun ? 'look' : 'send', run.hasSkippedScripts);
      try {
        for (const { name, value } of line.overrides) {
          const resolved = stringValue(await chooseArrays(await scope.expandWithArrays(value), 'whole'));
          if (!run.options.variables?.has(name.text)) values.set(name.text, resolved);
        }
      } catch (error) {
        throw error instanceof Skip ? new InputError(error.message) : error;
      } finally {
        variables.prerequisites.release();
      }
    });
    return withOverrides(inputs, values);
  }

  private reportUnsent({ error, location }: Unsent): Promise<void> {
    return this.pool.add({ isAlone: false }, async ({ deliver }) => {
      await this.run.ledger.reportUnsent(sourceAt(location), error, deliver);
    });
  }
}
