import { monotonicNow } from '../clock';
import { CancelledError } from '../errors';
import { pause } from '../transport/retry';

export function throwIfCancelled(signal: AbortSignal): void {
  if (signal.aborted) throw new CancelledError();
}

/** Stops waiting on a cancel. The work itself goes on, since it may be another send's. */
export function unlessCancelled<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => reject(new CancelledError());
    if (signal.aborted) cancel();
    signal.addEventListener('abort', cancel);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', cancel));
  });
}

/** Spaces requests evenly. */
export class RateLimit {
  private nextSlot = 0;

  constructor(private readonly perSecond: number) {}

  async take(signal: AbortSignal): Promise<void> {
    const slot = Math.max(monotonicNow(), this.nextSlot);
    this.nextSlot = slot + 1000 / this.perSecond;
    // A timer may fire a little early.
    while (monotonicNow() < slot) await pause(slot - monotonicNow(), signal);
  }
}

/** Opens once. Its promise is made only if somebody has to wait. */
export class Latch {
  isOpen = false;
  private waiting?: Promise<void>;
  private wake?: () => void;

  open(): void {
    this.isOpen = true;
    this.wake?.();
  }

  opened(): Promise<void> | undefined {
    return this.isOpen ? undefined : (this.waiting ??= new Promise((resolve) => (this.wake = resolve)));
  }
}
