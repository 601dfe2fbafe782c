import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 6;

/** Lets long work give way, so that the worker answers requests for rows in between. */
export class TimeSlice {
  private endsAt = performance.now() + SLICE_MS;

  get isOver(): boolean {
    return performance.now() >= this.endsAt;
  }

  async pause(): Promise<void> {
    await setImmediate();
    this.endsAt = performance.now() + SLICE_MS;
  }
}
