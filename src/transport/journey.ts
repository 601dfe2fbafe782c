import type { Hop, SendOptions } from './exchange';
import { Retries } from './retry';

/** What one request has been through. It outlasts a failure, and a download that resumes carries it on. */
export class Journey {
  readonly hops: Hop[] = [];
  readonly retries: Retries;
  private startedAt: number | undefined;

  constructor(options: SendOptions) {
    this.retries = new Retries(options);
  }

  /** Milliseconds from the start of the first hop until `time`, which is by `monotonicNow()`. */
  elapsedAt(time: number): number {
    return time - (this.startedAt ??= time);
  }
}
