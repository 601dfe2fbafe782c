import type { RequestResult } from './events';
import { Turn, type Claims } from './turn';

export type Deliver = (result: RequestResult) => Promise<void>;

/** Which requests may be in flight together. */
export interface Company {
  /** Starts when all before it have finished, and finishes before any other starts. */
  readonly isAlone: boolean;
  /** Runs beside requests of the same group, and beside those with none. */
  readonly group?: string;
  readonly claims?: Claims;
}

export const ALONE: Company = { isAlone: true };

/** What a request and its prerequisites get from the pool. */
export interface Job {
  readonly turn: Turn;
  readonly deliver: Deliver;
}

interface Slot {
  readonly turn: Turn;
  /** Called once this job and all before it are reported. */
  readonly afterwards: (() => void)[];
  readonly group: string | undefined;
  /** Results that wait for an earlier job to finish. */
  readonly waiting: { result: RequestResult; release: (() => void) | undefined }[];
  isDone: boolean;
}

/** Finished jobs hold their bodies until the earlier ones are reported, so they may not pile up behind a slow one. */
const UNREPORTED_PER_SLOT = 4;

/** Runs jobs side by side, up to a number, and reports their results in the order in which the jobs were added. */
export class Pool {
  private readonly unreported: Slot[] = [];
  private readonly running = new Set<Slot>();
  private reporting: Promise<void> = Promise.resolve();
  private wake: (() => void) | undefined;
  private readonly lone: Job = { turn: new Turn(), deliver: async (result) => this.report(result) };
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly size: number,
    private readonly report: (result: RequestResult) => void | Promise<void>,
  ) {}

  /** Resolves when the next job may be added. */
  async add({ isAlone, group, claims }: Company, work: (job: Job) => Promise<void>): Promise<void> {
    if (isAlone || this.size === 1) {
      await this.drain();
      return work(this.lone);
    }
    const clashes = (other: Slot): boolean => group !== undefined && other.group !== undefined && other.group !== group;
    await this.until(
      () =>
        this.running.size < this.size &&
        this.unreported.length < this.size * UNREPORTED_PER_SLOT &&
        ![...this.running].some(clashes),
    );
    const turn = new Turn(
      claims,
      [...this.running].map((other) => other.turn),
    );
    const job: Slot = { turn, group, waiting: [], afterwards: [], isDone: false };
    this.unreported.push(job);
    this.running.add(job);
    const deliver: Deliver = (result) => {
      job.waiting.push({ result, release: result.response?.body.hold() });
      return this.flush();
    };
    void turn
      .begin()
      .then(() => work({ turn, deliver }))
      .catch((error: unknown) => (this.failure ??= { error }))
      .then(() => {
        turn.end();
        job.isDone = true;
        this.running.delete(job);
        this.wake?.();
        return this.flush();
      });
  }

  /** Does not hold up the jobs that are added next. */
  afterEarlierJobs(action: () => void): void {
    const last = this.unreported.at(-1);
    if (last) last.afterwards.push(action);
    else action();
  }

  async drain(): Promise<void> {
    if (this.unreported.length > 0 || this.failure) await this.until(() => this.unreported.length === 0);
  }

  private async until(isReady: () => boolean): Promise<void> {
    while (!isReady()) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.failure) throw this.failure.error;
  }

  private flush(): Promise<void> {
    return (this.reporting = this.reporting.then(async () => {
      for (let job = this.unreported[0]; job; job = this.unreported[0]) {
        for (let next = job.waiting.shift(); next; next = job.waiting.shift()) {
          try {
            await this.report(next.result);
          } catch (error) {
            this.failure ??= { error };
          }
          next.release?.();
        }
        if (!job.isDone) break;
        this.unreported.shift();
        for (const action of job.afterwards) action();
      }
      this.wake?.();
    }));
  }
}
