import type { Selections } from '../prepare/variables/context';
import { findDirective } from '../syntax/directives';
import { EarlySends } from './early-sends';
import type { RequestResult } from './events';
import { Skip } from './ledger';
import { Lineage } from './lineage';
import { loopPasses } from './passes';
import { mistakeOf } from './plan';
import type { Job } from './pool';
import type { Caller } from './prerequisites';
import { RequestScope, type Answers } from './request-scope';
import { Entry } from './results';
import type { RunContext } from './run-context';
import { Sending, type SendingPlace } from './sending';
import { labelOf, sourceOfStep } from './source';
import type { Pass, Place, Step } from './step';
import { Waiter } from './waiter';

interface Errand extends SendingPlace {
  /** Absent if its result is not kept. */
  readonly entry?: Entry;
}

/** Sends a request for each element of its arrays, sends its prerequisites, and files the results. */
export class Dispatcher {
  readonly earlySends: EarlySends;

  constructor(private readonly run: RunContext) {
    this.earlySends = new EarlySends(run.state.results);
  }

  /** `planned` is what went into the list of its loop. */
  async sendOwn(step: Step, pass: Pass, answers: Answers, job: Job, planned?: Lineage): Promise<void> {
    const errand = this.begin(step, job, new Waiter(labelOf(step.node)), answers, false);
    if (planned) errand.caller.lineage.noteResult(planned);
    try {
      await this.sendElements(errand, pass);
    } finally {
      if (errand.entry) this.run.state.results.end(errand.entry);
    }
  }

  /** The passes of a request's `# @loop`. One that has none, or a mistake in its list, is reported here. */
  async planLoop(step: Step, job: Job): Promise<{ passes: Iterable<Pass>; lineage: Lineage }> {
    const errand = this.begin(step, job, new Waiter(labelOf(step.node)), new Map(), false);
    try {
      return { passes: await this.passesOf(errand), lineage: errand.caller.lineage };
    } finally {
      if (errand.entry) this.run.state.results.end(errand.entry);
    }
  }

  /** Someone who needs responses on behalf of a job. */
  callerFor({ inputs }: Place, job: Job, waiter: Waiter): Caller {
    const { state, options, ledger } = this.run;
    const send = (step: Step, other: Waiter): Promise<Entry> => this.sendPrerequisite(step, job, other);
    return {
      results: state.results,
      runId: ledger.runId,
      signal: options.signal,
      waiter,
      lineage: new Lineage(inputs.overrides),
      sender: options.dryRun ? undefined : { turn: job.turn, send },
    };
  }

  private begin(step: Step, job: Job, waiter: Waiter, answers: Answers, isPrerequisite: boolean): Errand {
    const { state, options, ledger } = this.run;
    const caller = this.callerFor(step, job, waiter);
    const isKept = state.results.keeps(step.node) && !options.dryRun;
    const entry = isKept
      ? new Entry(state.results.keyOf(step), ledger.runId, waiter, caller.lineage, isPrerequisite)
      : undefined;
    if (entry) state.results.begin(entry);
    return { turn: job.turn, deliver: job.deliver, step, caller, answers, isPrerequisite, entry };
  }

  private async sendPrerequisite(step: Step, job: Job, waiter: Waiter): Promise<Entry> {
    const errand = this.begin(step, job, waiter, new Map(), true);
    const { entry } = errand;
    if (!entry) throw new Error('A prerequisite has no name.');
    this.earlySends.add(step, entry.lineage);
    try {
      for (const pass of await this.passesOf(errand)) {
        await this.sendElements(errand, pass);
        if (this.run.ledger.isStopped) break;
      }
      return entry;
    } finally {
      this.run.state.results.end(entry);
    }
  }

  private async passesOf(errand: Errand): Promise<Iterable<Pass>> {
    const { step, caller, deliver, isPrerequisite } = errand;
    const { node, context } = step;
    const loop = findDirective(node, 'loop');
    if (!loop || node.problems.some(({ severity }) => severity === 'error')) return [{}];
    const variables = new RequestScope(this.run, step, node.requestLine.start, {}, caller);
    try {
      await variables.refuseDisabled(isPrerequisite);
      await variables.prerequisites.sendReferenced(node, false);
      return await loopPasses(loop, variables.open(this.run.options.dryRun ? 'look' : 'send'));
    } catch (error) {
      const reason =
        error instanceof Skip ? error : mistakeOf(error, context.file.locate(node.requestLine.start)).error;
      const source = sourceOfStep(step, this.run.state.host);
      await this.keep(errand, await this.run.ledger.reportUnsent(source, reason, deliver, isPrerequisite));
      return [];
    } finally {
      variables.prerequisites.release();
    }
  }

  /** Once, or once for each element of the array variables that the first sending meets. */
  private async sendElements(errand: Errand, pass: Pass): Promise<void> {
    const selections: Selections = new Map();
    const keep = (result: RequestResult): Promise<void> | undefined => this.keep(errand, result);
    for (let element = 0, count: number | undefined; element < (count ?? 1); element++) {
      if (element > 0 && this.run.ledger.isStopped) return;
      const position = { loopIndex: pass.loopIndex, item: pass.item, element: count && element, count, selections };
      const sending = new Sending(this.run, errand, position, keep);
      await sending.perform();
      count ??= sending.elements ?? 1;
    }
  }

  /** Of a prerequisite's passes, the first that went wrong speaks for all. */
  private keep({ entry, step: { node } }: Errand, result: RequestResult): Promise<void> | undefined {
    const hasFailed = entry?.isPrerequisite && entry.result && entry.result.outcome !== 'passed';
    if (!entry || hasFailed || result.outcome === 'cancelled') return undefined;
    return this.run.state.results.keep(entry, result, node);
  }
}
