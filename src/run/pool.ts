import type { RequestResult } from './events';
import type { Company } from './ordering';

export type Deliver = (result: RequestResult) => Promise<void>;

interface Job {
  readonly group: string | undefined;
  /** Results that wait for an earlier job to finish. */
  readonly waiting: { result: RequestResult; release: (() => void) | undefined }[];
  isDone: boolean;
}

/** Finished jobs hold their bodies until the earlier ones are reported, so they may not pile up behind a slow one. */
const UNREPORTED_PER_SLOT = 4;

/** Runs jobs side by side, up to a number, and reports their results in the order in which the jobs were added. */
export class Pool {
  private readonly unreported: Job[] = [];
  private readonly running = new Set<Job>();
  private reporting: Promise<void> = Promise.resolve();
  private wake: (() => void) | undefined;
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly size: number,
    private readonly report: (result: RequestResult) => void | Promise<void>,
  ) {}

  /** Resolves when the next job may be added. */
  async add({ isAlone, group }: Company, work: (deliver: Deliver) => Promise<void>): Promise<void> {
    if (isAlone || this.size === 1) {
      await this.drain();
      return work(async (result) => this.report(result));
    }
    const clashes = (other: Job): boolean => group !== undefined && other.group !== undefined && other.group !== group;
    await this.until(
      () =>
        this.running.size < this.size &&
        this.unreported.length < this.size * UNREPORTED_PER_SLOT &&
        ![...this.running].some(clashes),
    );
    const job: Job = { group, waiting: [], isDone: false };
    this.unreported.push(job);
    this.running.add(job);
    const deliver: Deliver = (result) => {
      job.waiting.push({ result, release: result.response?.body.hold() });
      return this.flush();
    };
    void work(deliver)
      .catch((error: unknown) => (this.failure ??= { error }))
      .then(() => {
        job.isDone = true;
        this.running.delete(job);
        this.wake?.();
        return this.flush();
      });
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
      }
      this.wake?.();
    }));
  }
}
