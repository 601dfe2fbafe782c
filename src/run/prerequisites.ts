import { CancelledError, located } from '../errors';
import { SelfReferenceError } from '../prepare/errors';
import type { InFile } from '../prepare/request-file';
import type { Piece } from '../prepare/variables/pieces';
import { undefinedRequest } from '../prepare/variables/undefined';
import type { ExchangeReference } from '../syntax/placeholders';
import type { RequestNode } from '../syntax/tree';
import type { RequestResult } from './events';
import { Skip } from './ledger';
import type { Lineage, SignIn } from './lineage';
import { isReusable, type Entry, type ResultStore } from './results';
import { displacedSignIns, isOfOtherSignIn } from './sign-ins';
import { labelOf } from './source';
import { stepFor, type Place, type Step } from './step';
import type { Turn } from './turn';
import { Waiter } from './waiter';
import { unlessCancelled } from './waiting';

type Exchange = Pick<RequestResult, 'request' | 'response'>;

/** Who needs the responses, and the means to get them. */
export interface Caller {
  readonly results: ResultStore;
  readonly runId: number;
  readonly signal: AbortSignal;
  readonly waiter: Waiter;
  readonly lineage: Lineage;
  /** Absent in a preview and a dry run, which neither send nor wait. */
  readonly sender?: { readonly turn: Turn; send(step: Step, waiter: Waiter): Promise<Entry> };
}

/** Gets one sending the responses that it needs, and sends for those that are missing. */
export class Prerequisites {
  /** The request's own exchange, once it has one. */
  own?: Exchange & { readonly id: string };
  /** What it has read from stays its own, whatever is sent meanwhile. */
  private readonly held = new Map<string, { entry: Entry; release: (() => void) | undefined }>();
  /** Those sent for this very request, which are not sent again for it whatever they hold. */
  private readonly fresh = new Set<Entry>();

  constructor(
    private readonly place: Place & { readonly node?: RequestNode },
    private readonly caller: Caller,
  ) {}

  /** `# @ref`, and with `forces` also `# @forceRef`. */
  async sendReferenced(node: RequestNode, forces: boolean): Promise<void> {
    const { file } = this.place.context;
    for (const { key, value, start } of node.directives) {
      const isForced = forces && key === 'forceref';
      if (key !== 'ref' && !isForced) continue;
      try {
        const target = file.findRequest(value.text, node.requestLine.start);
        if (!target) throw undefinedRequest(value.text);
        if (!this.caller.sender) continue;
        const step = await stepFor(this.place, target);
        const entry = await this.entryFor(step, () => isForced);
        if (isForced) this.hold(entry);
      } catch (error) {
        throw located(error, file.locate(start));
      }
    }
  }

  async value(target: InFile<RequestNode>, reference: ExchangeReference): Promise<Piece | undefined> {
    const step = await stepFor(this.place, target);
    const { id } = this.caller.results.keyOf(step);
    if (this.own?.id === id) return this.read(this.own, reference);
    const entry = this.held.get(id)?.entry ?? this.hold(await this.entryFor(step, () => false));
    const value = await this.read(entry.result, reference);
    if (!value?.text.includes('eyJ') || this.fresh.has(entry)) return value;
    if (!(await import('../jwt')).holdsExpiredJwt(value.text)) return value;
    return this.read(this.hold(await this.entryFor(step, (other) => other === entry)).result, reference);
  }

  /** From the response that is already there or on its way, if any. */
  async knownValue(
    target: InFile<RequestNode>,
    reference: ExchangeReference,
    mayWait: boolean,
  ): Promise<Piece | undefined> {
    const { results, sender } = this.caller;
    const step = await stepFor(this.place, target);
    const key = results.keyOf(step);
    if (this.own?.id === key.id) return this.read(this.own, reference);
    const held = this.held.get(key.id)?.entry.result;
    if (!held && sender && mayWait) {
      await this.settled(step, true).catch((error: unknown) => {
        if (!(error instanceof SelfReferenceError)) throw error;
      });
    }
    return this.read(held ?? results.arrived(key, step.inputs.overrides), reference);
  }

  /** The request has read a variable that the script of `setter` set. */
  noteGlobal(setter: SignIn | undefined): void {
    const { node, inputs } = this.place;
    // Leaving out its own passes and other rows keeps a long run from holding on to all of them.
    if (setter && setter.step.node !== node && setter.step.inputs.row === inputs.row)
      this.caller.lineage.noteSignIn(setter);
  }

  release(): void {
    for (const { release } of this.held.values()) release?.();
    this.held.clear();
  }

  private hold(entry: Entry): Entry {
    const release = entry.result?.response?.body.hold();
    this.held.get(entry.key.id)?.release?.();
    this.held.set(entry.key.id, { entry, release });
    return entry;
  }

  private async read(exchange: Exchange | undefined, reference: ExchangeReference): Promise<Piece | undefined> {
    if (!exchange?.request || !exchange.response) return undefined;
    const { exchangeValue } = await import('./exchange-value');
    return exchangeValue(reference, exchange.request, exchange.response, this.caller.signal);
  }

  /** A result that passed. Throws a Skip if the request did not. */
  private async entryFor(step: Step, isRefused: (entry: Entry) => boolean): Promise<Entry> {
    const { results, runId, waiter, lineage, sender } = this.caller;
    const key = results.keyOf(step);
    const serves = (found: Entry, result: RequestResult): boolean =>
      found.runId === runId ? !isOfOtherSignIn(found, step.inputs, results) : isReusable(result);
    const usable = (found: Entry | undefined): Entry | undefined =>
      found?.result && !isRefused(found) && serves(found, found.result) ? found : undefined;
    let entry = usable(await this.settled(step));
    if (!entry) await sender?.turn.beforePrerequisite(key.id);
    // The last look and the start of a sending are one step, so that two who miss it at once do not both send.
    while (!entry && sender) {
      const found = results.find(key, step.inputs.overrides);
      if (found && !found.ended.isOpen) {
        await this.settled(step);
        continue;
      }
      entry = usable(found);
      if (entry) break;
      const other = new Waiter(labelOf(step.node));
      entry = await waiter.waitFor(other, () => sender.send(step, other));
      this.fresh.add(entry);
    }
    if (!entry?.result) throw new CancelledError();
    lineage.noteResult(entry.lineage);
    const { outcome } = entry.result;
    if (outcome !== 'passed')
      throw new Skip(`Its prerequisite ${labelOf(step.node)} ${outcome === 'skipped' ? 'was skipped' : 'failed'}.`);
    if (entry.runId !== runId) return entry;
    if (entry.changesSession) lineage.noteSignIn({ id: key.id, step, lineage: entry.lineage });
    if (!this.fresh.has(entry))
      for (const signIn of displacedSignIns(entry, step.inputs, results)) await this.entryFor(signIn, () => false);
    return entry;
  }

  /** Waits out the sendings of the request that are under way. */
  private async settled(step: Step, onlyOwnRun = false): Promise<Entry | undefined> {
    const { results, waiter, signal, runId } = this.caller;
    for (;;) {
      const entry = results.find(results.keyOf(step), step.inputs.overrides);
      const ending = entry?.ended.opened();
      if (!entry || !ending || (onlyOwnRun && entry.runId !== runId)) return entry;
      await waiter.waitFor(entry.waiter, () => unlessCancelled(ending, signal));
    }
  }
}
