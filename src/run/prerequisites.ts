import { CancelledError, located } from '../errors';
import { SelfReferenceError } from '../prepare/errors';
import type { InFile } from '../prepare/request-file';
import { undefinedRequest } from '../prepare/variables/undefined';
import type { ExchangeReference } from '../syntax/placeholders';
import type { RequestNode } from '../syntax/tree';
import type { RequestResult } from './events';
import { exchangeKey, type Waiter } from './exchange-store';
import type { Step } from './plan';
import type { Deliver } from './pool';
import type { Run } from './run';
import { labelOf } from './source';
import { unlessCancelled } from './waiting';

type Exchange = Pick<RequestResult, 'request' | 'response'>;

/** Not a failure of its own: the request is skipped, with this message as the reason. */
export class Skip extends Error {}

export function keyOf({ context, node, inputs }: Step): string {
  return exchangeKey(context.file.file, node, context.environment, inputs.row);
}

/** A result from an earlier send serves again only if it went well. */
export function isReusable({ outcome, response }: RequestResult): boolean {
  return outcome === 'passed' && (response?.status ?? 0) < 400;
}

/** Gets one sending the responses that it needs, and sends for those that are missing. */
export class Prerequisites {
  /** The request's own exchange, once it has one. */
  own?: Exchange & { readonly key: string };
  /** Those sent for this very request, which are not sent again for it whatever they hold. */
  private readonly fresh = new Set<string>();

  constructor(
    private readonly run: Run,
    private readonly from: Omit<Step, 'node'>,
    private readonly waiter: Waiter,
    private readonly deliver: Deliver,
  ) {}

  /** `# @ref` and `# @forceRef`. */
  async sendReferenced(node: RequestNode): Promise<void> {
    const { file } = this.from.context;
    for (const { key, value, start } of node.directives) {
      if (key !== 'ref' && key !== 'forceref') continue;
      try {
        const target = file.findRequest(value.text, node.requestLine.start);
        if (!target) throw undefinedRequest(value.text);
        if (!this.run.options.dryRun) await this.resultOf(await this.stepFor(target), key === 'forceref');
      } catch (error) {
        throw located(error, file.locate(start));
      }
    }
  }

  async value(target: InFile<RequestNode>, reference: ExchangeReference): Promise<string | undefined> {
    const step = await this.stepFor(target);
    if (this.own?.key === keyOf(step)) return this.read(this.own, reference);
    const value = await this.read(await this.resultOf(step, false, true), reference);
    const { holdsExpiredJwt } = await import('./exchange-value');
    if (value === undefined || this.fresh.has(keyOf(step)) || !holdsExpiredJwt(value)) return value;
    return this.read(await this.resultOf(step, !this.run.state.exchanges.pending(keyOf(step)), true), reference);
  }

  /** From the response that is already there, if any. */
  async knownValue(target: InFile<RequestNode>, reference: ExchangeReference): Promise<string | undefined> {
    const kept = this.run.state.exchanges.latest(keyOf(await this.stepFor(target)));
    return kept && this.read(kept, reference);
  }

  private async read({ request, response }: Exchange, reference: ExchangeReference): Promise<string | undefined> {
    const { exchangeValue } = await import('./exchange-value');
    return request && response && exchangeValue(reference, request, response, this.run.options.signal);
  }

  private async stepFor({ owner, node }: InFile<RequestNode>): Promise<Step> {
    const { contexts, context, inputs } = this.from;
    return { contexts, context: await contexts.openFrom(owner.file, context), node, inputs };
  }

  private async resultOf(step: Step, isForced: boolean, needsResponse = false): Promise<RequestResult> {
    const { run } = this;
    const { exchanges } = run.state;
    const key = keyOf(step);
    for (let pending = exchanges.pending(key); pending; pending = exchanges.pending(key)) {
      await this.waitFor(pending.waiter, () => unlessCancelled(pending.done, run.options.signal));
    }
    const kept = exchanges.latest(key);
    const hasWhatIsNeeded = kept && (!needsResponse || kept.response || kept.outcome !== 'passed');
    let result = hasWhatIsNeeded && !isForced && (kept.attempt.runId === run.id || isReusable(kept)) ? kept : undefined;
    if (!result) {
      const waiter = { label: labelOf(step.node) };
      result = await this.waitFor(waiter, () => run.sendPrerequisite(step, waiter, this.deliver));
      this.fresh.add(key);
    }
    if (result?.outcome === 'passed') return result;
    if (result?.outcome === 'cancelled') throw new CancelledError();
    throw new Skip(
      `Its prerequisite ${labelOf(step.node)} ${!result || result.outcome === 'skipped' ? 'was skipped' : 'failed'}.`,
    );
  }

  private async waitFor<T>(other: Waiter, wait: () => Promise<T>): Promise<T> {
    const labels = [this.waiter.label];
    for (let waiter: Waiter | undefined = other; waiter; waiter = waiter.waitingFor) {
      labels.push(waiter.label);
      if (waiter === this.waiter)
        throw new SelfReferenceError(`These requests need each other's responses in a circle: ${labels.join(' → ')}.`);
    }
    this.waiter.waitingFor = other;
    try {
      return await wait();
    } finally {
      this.waiter.waitingFor = undefined;
    }
  }
}
