import { cached } from '../cached';
import { InputError, ReqlineError } from '../errors';
import type { Header } from '../headers';
import { FileContexts } from '../prepare/file-context';
import type { GivenValue } from '../prepare/variables/context';
import { textOf } from '../prepare/variables/pieces';
import { findDirective } from '../syntax/directives';
import type { RunNode } from '../syntax/tree';
import type { Attempt, Outcome, RequestResult, RequestSource, RunEvent } from './events';
import type { Waiter } from './exchange-store';
import type { RunOptions, RunSummary, RunTarget } from './options';
import { Ordering } from './ordering';
import { loopPasses } from './passes';
import { mistakeOf, stepsOf, type Inputs, type Mistake, type Step } from './plan';
import { Pool, type Deliver } from './pool';
import { keyOf, Skip } from './prerequisites';
import { RequestScope, type Pass } from './request-scope';
import { OUTCOMES, Sending, type SendingPlace } from './sending';
import { labelOf, sourceAt, sourceOf } from './source';
import type { Globals, SessionState } from './state';
import { RateLimit } from './waiting';

/** One send, or one run of files. */
export class Run {
  readonly id: number;
  readonly globals: Globals;
  readonly rateLimit: RateLimit | undefined;
  /** A dry run has passed a script, so later variables may be missing through no mistake. */
  hasSkippedScripts = false;
  private readonly summary: Record<Outcome, number> = { passed: 0, failed: 0, errored: 0, skipped: 0, cancelled: 0 };
  private readonly contexts = new Map<string | undefined, FileContexts>();
  private readonly pool: Pool;
  /** Sent as prerequisites before their own turn, which they then do not take. */
  private readonly sentEarly = new Set<string>();
  private readonly reached = new Set<string>();

  constructor(
    readonly state: SessionState,
    readonly options: RunOptions,
  ) {
    this.id = state.nextId();
    this.globals = state.globalsOf(options.environment);
    this.rateLimit = options.requestsPerSecond ? new RateLimit(options.requestsPerSecond) : undefined;
    this.pool = new Pool(Math.max(options.parallel ?? 1, 1), (result) => options.report?.(result));
  }

  async runAll(targets: readonly RunTarget[]): Promise<RunSummary> {
    const ordering = new Ordering();
    try {
      for (const target of targets) {
        if (this.isStopped) break;
        for await (const step of stepsOf(target, this.contextsFor(target.file), this.rows(), (run, from) =>
          this.overridesOf(run, from),
        )) {
          if ('error' in step) await this.pool.add({ isAlone: false }, (deliver) => this.reportMistake(step, deliver));
          else await this.schedule(step, ordering);
          if (this.isStopped) break;
        }
      }
    } finally {
      await this.pool.drain();
    }
    return this.summary;
  }

  contextsFor(file: string): FileContexts {
    const { host, secrets } = this.state;
    const workspace = host.workspaceOf(file);
    return cached(
      this.contexts,
      workspace.root,
      () => new FileContexts(workspace, (name) => host.unsavedText(name), this.options.environment, secrets),
    );
  }

  /** What `--var` and each row of `--data` give. */
  rows(): Inputs[] {
    const variables = [...(this.options.variables ?? [])].map(([name, text]): [string, GivenValue] => [
      name,
      { json: JSON.stringify(text), origin: 'written' },
    ]);
    if (!this.options.rows) return [{ given: new Map(variables) }];
    return this.options.rows.map((cells, row) => {
      const values = [...cells].map(([name, json]): [string, GivenValue] => [name, { json, origin: 'row' }]);
      return { given: new Map([...values, ...variables]), row };
    });
  }

  scriptHeaders(): Header[] {
    return [...this.globals.headers].map(([name, value]) => ({ name, value }));
  }

  newAttempt(source: RequestSource): Attempt {
    const { state, options } = this;
    return {
      id: state.nextId(),
      runId: this.id,
      source,
      environment: options.environment,
      isPrerequisite: false,
      iteration: undefined,
      mayLog: true,
      startedAt: Date.now(),
      secrets: state.secrets,
    };
  }

  emit(event: RunEvent): void | Promise<void> {
    return this.options.listener?.(event);
  }

  async finish(result: RequestResult, deliver: Deliver): Promise<void> {
    this.summary[result.outcome]++;
    await this.emit({ type: 'finish', attempt: result.attempt, result });
    await deliver(result);
  }

  /** Keeps the result for later requests. A body is kept only where a placeholder could name its request. */
  async keep(step: Step, result: RequestResult, isPrerequisite: boolean): Promise<void> {
    const { name, title } = step.node;
    if (this.options.dryRun || result.outcome === 'cancelled' || !(name ?? title)) return;
    const keepsBody = isPrerequisite || name !== undefined || !/\s/.test(title?.text ?? '');
    await this.state.exchanges.keep(
      keyOf(step),
      keepsBody ? result : { ...result, request: undefined, response: undefined },
    );
  }

  /** The result of its last pass; `undefined` if its loop has none. */
  async sendPrerequisite(step: Step, waiter: Waiter, deliver: Deliver): Promise<RequestResult | undefined> {
    const key = keyOf(step);
    if (!this.reached.has(key)) this.sentEarly.add(key);
    const end = this.state.exchanges.begin(key, waiter);
    try {
      let result: RequestResult | undefined;
      const answers = new Map<string, GivenValue>();
      for (const pass of await this.passesOf(step, waiter, deliver)) {
        result = await this.sendElements({ step, pass, waiter, deliver, isPrerequisite: true, answers });
        if (result.outcome !== 'passed') break;
      }
      return result;
    } finally {
      end();
    }
  }

  private get isStopped(): boolean {
    const { failed, errored, cancelled } = this.summary;
    return this.options.signal.aborted || cancelled > 0 || (this.options.bail === true && failed + errored > 0);
  }

  private async schedule(step: Step, ordering: Ordering): Promise<void> {
    const { node } = step;
    // No other request can need one that has neither a name nor a title.
    const key = (node.name ?? node.title) && keyOf(step);
    if (this.options.dryRun && node.scriptsBefore.length + node.scriptsAfter.length > 0) this.hasSkippedScripts = true;
    const passes = findDirective(node, 'loop') ? await this.planLoop(step) : [{}];
    const answers = new Map<string, GivenValue>();
    for (const [index, pass] of passes.entries()) {
      if (this.isStopped) return;
      const company = (this.options.parallel ?? 1) > 1 ? ordering.companyOf(step) : { isAlone: true };
      let wasSentEarly = false;
      await this.pool.add(company, async (deliver) => {
        wasSentEarly = key !== undefined && index === 0 && this.sentEarly.delete(key);
        if (key !== undefined) this.reached.add(key);
        if (wasSentEarly || this.isStopped) return;
        const waiter = { label: labelOf(node) };
        const end = key === undefined ? undefined : this.state.exchanges.begin(key, waiter);
        try {
          await this.sendElements({ step, pass, waiter, deliver, isPrerequisite: false, answers });
        } finally {
          end?.();
        }
      });
      if (wasSentEarly) return;
    }
  }

  /** The list may come from a response or a script, so all earlier requests finish first. */
  private async planLoop(step: Step): Promise<Pass[]> {
    const { context, node } = step;
    let passes: Pass[] = [];
    await this.pool.add({ isAlone: true }, async (deliver) => {
      const source = sourceOf(context.file.file, context.file.document, node);
      try {
        passes = await this.passesOf(step, { label: labelOf(node) }, deliver);
        if (passes.length === 0) throw new Skip('Its loop has no passes.');
      } catch (error) {
        const mistake =
          error instanceof Skip ? error : mistakeOf(error, context.file.locate(node.requestLine.start)).error;
        await this.reportUnsent(source, mistake, deliver);
      }
    });
    return passes;
  }

  private async passesOf(step: Step, waiter: Waiter, deliver: Deliver): Promise<Pass[]> {
    const { node } = step;
    const loop = findDirective(node, 'loop');
    if (!loop || node.problems.some(({ severity }) => severity === 'error')) return [{}];
    const variables = new RequestScope(this, step, node.requestLine.start, {}, waiter, deliver);
    await variables.prerequisites.sendReferenced({
      ...node,
      directives: node.directives.filter(({ key }) => key === 'ref'),
    });
    return loopPasses(loop, variables.open(this.options.dryRun ? 'look' : 'send'));
  }

  /** Once, or once for each element of the array variables that the first sending meets. */
  private async sendElements(place: SendingPlace): Promise<RequestResult> {
    const first = new Sending(this, place);
    let result = await first.perform();
    for (let element = 1; element < (first.elements ?? 1) && !this.isStopped; element++) {
      result = await new Sending(this, { ...place, pass: { ...place.pass, element } }).perform();
    }
    return result;
  }

  private async overridesOf(run: RunNode, from: Omit<Step, 'node'>): Promise<Inputs> {
    if (run.overrides.length === 0) return from.inputs;
    const given = new Map(from.inputs.given);
    await this.pool.add({ isAlone: true }, async (deliver) => {
      const scope = new RequestScope(this, from, run.start, {}, { label: run.target.text }, deliver).open(
        this.options.dryRun ? 'look' : 'send',
        this.hasSkippedScripts,
      );
      for (const { name, value } of run.overrides) {
        const expansion = await scope.expand(value).catch((error: unknown) => {
          throw error instanceof Skip ? new InputError(error.message) : error;
        });
        const isData = expansion.some(({ origin }) => origin !== 'written');
        if (!this.options.variables?.has(name.text))
          given.set(name.text, { json: JSON.stringify(textOf(expansion)), origin: isData ? 'response' : 'written' });
      }
    });
    return { ...from.inputs, given };
  }

  private reportMistake({ error, location }: Mistake, deliver: Deliver): Promise<void> {
    return this.reportUnsent(sourceAt(location), error, deliver);
  }

  private async reportUnsent(source: RequestSource, reason: Skip | ReqlineError, deliver: Deliver): Promise<void> {
    const attempt = this.newAttempt(source);
    await this.emit({ type: 'start', attempt });
    const why =
      reason instanceof ReqlineError
        ? { outcome: OUTCOMES[reason.kind], error: reason }
        : { outcome: 'skipped' as const, skipReason: reason.message };
    await this.finish({ attempt, ...why, checks: [], logs: [], notes: [], durationMs: 0 }, deliver);
  }
}
