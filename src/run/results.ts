import { cached } from '../cached';
import { headerValue } from '../headers';
import type { Environment } from '../prepare/environment/environment';
import type { InFile } from '../prepare/request-file';
import type { RequestNode } from '../syntax/tree';
import type { RequestResult } from './events';
import type { Host } from './host';
import type { Lineage } from './lineage';
import { isNamed, NO_OVERRIDES, type Overrides, type Step } from './step';
import type { Waiter } from './waiter';
import { Latch } from './waiting';

/** Past this many bytes in memory, larger bodies are moved to disk. */
const MEMORY_BUDGET = 16_000_000;
const ALWAYS_IN_MEMORY = 4096;
const MOST_SPARES = 200;
const MOST_SPARE_BYTES = 200_000_000;

/** Whose result it is. Results never cross environments, nor the rows of a data file. */
export interface ResultKey {
  readonly row: number | undefined;
  readonly file: string;
  readonly id: string;
}

/** A result from an earlier send serves again only if it went well. */
export function isReusable({ outcome, response }: RequestResult): boolean {
  return outcome === 'passed' && (response?.status ?? 0) < 400;
}

/** One turn of a request, from its start until nobody can use its result any more. */
export class Entry {
  result?: RequestResult;
  readonly ended = new Latch();
  /** It may have set cookies or script variables, beside which earlier results of the request no longer hold. */
  changesSession = false;
  /** Gives up the result's body. */
  release?: () => void;

  constructor(
    readonly key: ResultKey,
    readonly runId: number,
    readonly waiter: Waiter,
    readonly lineage: Lineage,
    readonly isPrerequisite: boolean,
  ) {}

  /** What a `run` line sends by name is there for all; what it only needs is there for those with the same overrides. */
  suits(overrides: Overrides): boolean {
    return this.lineage.suits(overrides, !this.isPrerequisite);
  }
}

/**
 * The results that requests can refer to, each request's in the order in which they were started. One is let go when
 * a later one takes its place, when its row of data is done, or when the run whose overrides it needs ends.
 */
export class ResultStore {
  private readonly rows = new Map<number | undefined, Map<string, Entry[]>>();
  private bytes = 0;
  /** Results that nothing can refer to until their request is given a name, with their sizes, oldest first. */
  private readonly spares = new Map<Entry, number>();
  private spareBytes = 0;

  constructor(private readonly host: Pick<Host, 'requestIdOf'>) {}

  keyOf({ context, node, inputs }: Step): ResultKey {
    return this.keyFor({ owner: context.file, node }, context.environment, inputs.row);
  }

  keyFor({ owner: { file, document }, node }: InFile<RequestNode>, environment: Environment, row?: number): ResultKey {
    const request = this.host.requestIdOf?.(file, document, node) ?? `${file}\n${node.key}`;
    return { row, file, id: `${environment.identity}\n${row ?? ''}\n${request}` };
  }

  /** Where files are edited, a request without a name may still get one. */
  keeps(node: RequestNode): boolean {
    return isNamed(node) || this.host.requestIdOf !== undefined;
  }

  /** The latest that suits, or one still under way that may: nobody knows before it ends what went into it. */
  find(key: ResultKey, overrides: Overrides): Entry | undefined {
    const found = this.entriesOf(key).findLast((entry) => !entry.ended.isOpen || entry.suits(overrides));
    if (found) this.unspare(found);
    return found;
  }

  /** Like `find`, among those that have arrived. */
  arrived(key: ResultKey, overrides: Overrides = NO_OVERRIDES): RequestResult | undefined {
    return this.entriesOf(key).findLast((entry) => entry.result && entry.suits(overrides))?.result;
  }

  begin(entry: Entry): void {
    const { row, id } = entry.key;
    cached(
      cached(this.rows, row, () => new Map<string, Entry[]>()),
      id,
      () => [],
    ).push(entry);
  }

  async keep(entry: Entry, result: RequestResult, node: RequestNode): Promise<void> {
    const hasScripts = node.scriptsBefore.length + node.scriptsAfter.length > 0;
    const { response } = result;
    const size = response?.body.size ?? 0;
    const releaseBody = response?.body.hold();
    entry.release?.();
    entry.result = result;
    entry.changesSession ||=
      hasScripts || (response?.hops.some(({ headers }) => headerValue(headers, 'Set-Cookie') !== undefined) ?? false);
    this.bytes += size;
    entry.release = () => {
      entry.release = undefined;
      this.bytes -= size;
      this.unspare(entry);
      releaseBody?.();
    };
    if (!isNamed(node)) this.spare(entry, size);
    // A body that cannot be moved is still whole in memory.
    if (this.bytes > MEMORY_BUDGET && size > ALWAYS_IN_MEMORY) await response?.body.toFile().catch(() => undefined);
  }

  /** One without a result, as after a cancel, leaves the earlier ones in force. */
  end(entry: Entry): void {
    entry.ended.open();
    const entries = this.entriesOf(entry.key);
    let position = entries.lastIndexOf(entry);
    const isOutdated = !entry.result || entries.slice(position + 1).some((later) => replaces(later, entry));
    if (isOutdated) return this.drop(entry);
    // Stopping at the first that stays keeps a long series of `run` lines linear.
    for (let earlier = entries[--position]; earlier; earlier = entries[--position]) {
      if (!earlier.ended.isOpen) continue;
      if (!replaces(entry, earlier)) return;
      this.drop(earlier);
    }
  }

  /** `isStillNeeded` spares the files that the run comes back to. */
  endRow(row: number, isStillNeeded: (file: string) => boolean): void {
    this.dropInRow(row, (entries) => entries.filter(({ key }) => !isStillNeeded(key.file)));
  }

  /** Of each request's results, only the one that a plain send would use outlives the run. */
  endRun(runId: number): void {
    for (const row of this.rows.keys()) {
      this.dropInRow(row, (entries) => {
        const lasting =
          row === undefined && entries.findLast((entry) => entry.ended.isOpen && entry.suits(NO_OVERRIDES));
        return entries.filter((entry) => entry !== lasting && entry.ended.isOpen && entry.runId === runId);
      });
    }
  }

  clear(): void {
    for (const row of this.rows.keys()) this.dropInRow(row, (entries) => [...entries]);
  }

  private spare(entry: Entry, size: number): void {
    this.spares.set(entry, size);
    this.spareBytes += size;
    for (const oldest of this.spares.keys()) {
      if (this.spares.size <= MOST_SPARES && this.spareBytes <= MOST_SPARE_BYTES) return;
      if (oldest.ended.isOpen) this.drop(oldest);
    }
  }

  private unspare(entry: Entry): void {
    this.spareBytes -= this.spares.get(entry) ?? 0;
    this.spares.delete(entry);
  }

  private entriesOf({ row, id }: ResultKey): Entry[] {
    return this.rows.get(row)?.get(id) ?? [];
  }

  private dropInRow(row: number | undefined, choose: (entries: readonly Entry[]) => Entry[]): void {
    for (const entries of this.rows.get(row)?.values() ?? [])
      for (const entry of choose(entries).reverse()) this.drop(entry);
  }

  private drop(entry: Entry): void {
    const { row, id } = entry.key;
    const entries = this.entriesOf(entry.key);
    const position = entries.lastIndexOf(entry);
    entry.release?.();
    if (position >= 0) entries.splice(position, 1);
    if (entries.length === 0) this.rows.get(row)?.delete(id);
    if (this.rows.get(row)?.size === 0) this.rows.delete(row);
  }
}

function replaces(later: Entry, earlier: Entry): boolean {
  if (!later.ended.isOpen || !later.result) return false;
  const servesItsUsers =
    later.suits(earlier.lineage.overrides) && (earlier.isPrerequisite || later.suits(NO_OVERRIDES));
  return later.changesSession || servesItsUsers;
}
