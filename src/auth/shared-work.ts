import { CancelledError } from '../errors';

interface Job<T> {
  readonly result: Promise<T>;
  readonly controller: AbortController;
  waiting: number;
}

/** Does a job once for all who ask for it at the same time, and stops it only when the last of them has cancelled. */
export class SharedWork<T> {
  private readonly jobs = new Map<string, Job<T>>();

  async join(key: string, signal: AbortSignal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    if (signal.aborted) throw new CancelledError();
    const job = this.jobs.get(key) ?? this.start(key, work);
    job.waiting++;
    try {
      return await unlessAborted(job.result, signal);
    } finally {
      if (--job.waiting === 0) {
        if (this.jobs.get(key) === job) this.jobs.delete(key);
        job.controller.abort();
      }
    }
  }

  /** Resolves when no job with this key is under way, however it ended. */
  async settled(key: string): Promise<void> {
    await this.jobs.get(key)?.result.catch(() => undefined);
  }

  cancelAll(): void {
    for (const job of this.jobs.values()) job.controller.abort();
    this.jobs.clear();
  }

  private start(key: string, work: (signal: AbortSignal) => Promise<T>): Job<T> {
    const controller = new AbortController();
    const job = { result: unlessAborted(work(controller.signal), controller.signal), controller, waiting: 0 };
    this.jobs.set(key, job);
    return job;
  }
}

function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => reject(new CancelledError());
    signal.addEventListener('abort', cancel, { once: true });
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', cancel));
  });
}
