import type { RequestNode } from '../syntax/tree';
import { Latch } from './waiting';

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

export function isSafeMethod(method: string): boolean {
  return SAFE_METHODS.has(method);
}

/** The results that a job may use and those that it may make, by the ids of their keys. */
export interface Needs {
  readonly reads: ReadonlySet<string>;
  readonly writes: ReadonlySet<string>;
  /** The text does not tell them all, as with a template in another file. */
  readonly isOpen: boolean;
}

/** What a job may touch, as far as its text tells. */
export interface Claims {
  /** Until its request is ready to go. */
  readonly before: Needs;
  /** In its checks. */
  readonly after: Needs;
  /** It may send an unsafe method, or save a file. */
  readonly mayChange: boolean;
  /** The extensions of the files that it saves and sends; `undefined` stands for any. */
  readonly savedTypes: readonly (string | undefined)[];
  readonly sentTypes: readonly (string | undefined)[];
}

/** A request that is about to go out. */
export interface Departure {
  readonly node: RequestNode;
  readonly method: string;
  readonly url: string;
  readonly savedPaths: readonly string[];
}

/**
 * A job's place among those that run side by side. It waits for the earlier ones wherever the order could change what
 * is sent, and never for a later one, so a parallel run sends what a serial one does and cannot deadlock.
 */
export class Turn {
  private readonly ready = new Latch();
  private readonly ended = new Latch();
  private readonly departures: Departure[] = [];

  /** Without claims the job runs alone. */
  constructor(
    private readonly claims?: Claims,
    private earlier: readonly Turn[] = [],
  ) {}

  async begin(): Promise<void> {
    const { claims } = this;
    for (const other of this.earlier) {
      if (!claims || !other.claims) continue;
      const clashesWith = (needs: Needs): boolean => clash(needs, claims.before) || clash(needs, claims.after);
      if (clashesWith(other.claims.after) || shareFiles(claims, other.claims) || shareFiles(other.claims, claims))
        await other.ended.opened();
      else if (!other.ready.isOpen && clashesWith(other.claims.before)) await other.ready.opened();
    }
  }

  /** A prerequisite that could not be foreseen, such as a login whose token has expired, waits for all earlier jobs. */
  async beforePrerequisite(id: string): Promise<void> {
    if (this.claims?.before.writes.has(id) && !this.ready.isOpen) return;
    for (const other of this.earlier) await other.ended.opened();
  }

  /** Waits for the earlier jobs that touch the same resource. `isLast` says that the job has resolved all it sends. */
  async depart(departure: Departure, isLast: boolean): Promise<void> {
    if (!this.claims) return;
    this.departures.push(departure);
    if (isLast) this.ready.open();
    const changes = !isSafeMethod(departure.method) || departure.savedPaths.length > 0;
    for (const other of this.earlier) {
      if (other.ended.isOpen || !(changes || other.claims?.mayChange)) continue;
      await other.ready.opened();
      if (other.departures.some((earlier) => mustFollow(departure, earlier))) await other.ended.opened();
    }
  }

  end(): void {
    this.ready.open();
    this.ended.open();
    this.earlier = [];
  }
}

function clash(one: Needs, other: Needs): boolean {
  const isEmpty = ({ reads, writes, isOpen }: Needs): boolean => reads.size + writes.size === 0 && !isOpen;
  if (one.isOpen || (other.isOpen && !isEmpty(one))) return true;
  const touches = ({ writes }: Needs, needs: Needs): boolean =>
    [...writes].some((id) => needs.reads.has(id) || needs.writes.has(id));
  return touches(one, other) || touches(other, one);
}

function shareFiles({ savedTypes }: Claims, { sentTypes }: Claims): boolean {
  return savedTypes.some((saved) =>
    sentTypes.some((sent) => saved === undefined || sent === undefined || saved === sent),
  );
}

function mustFollow(later: Departure, earlier: Departure): boolean {
  if (later.savedPaths.some((path) => earlier.savedPaths.includes(path))) return true;
  if (isSafeMethod(later.method) && isSafeMethod(earlier.method)) return false;
  // The passes and rows of one request are a batch: each POST makes something new, and a query may name the resource.
  if (later.node === earlier.node && later.method === earlier.method)
    return later.method !== 'POST' && later.url === earlier.url;
  return later.url.split('?', 1)[0] === earlier.url.split('?', 1)[0];
}
