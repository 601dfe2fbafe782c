import { callHost } from './host';

/** Timers run on a clock of their own, which moves only while the script waits. */
export class Timers {
  private readonly pending = new Map<number, { readonly due: number; readonly run: () => void }>();
  private lastId = 0;
  private now = 0;

  /** Blocks, so it works with and without `await`. */
  readonly sleep = (milliseconds: number): Promise<void> => {
    const length = lengthOf(milliseconds);
    if (length > 0) callHost('sleep', length);
    this.now += length;
    return Promise.resolve();
  };

  readonly setTimeout = (callback: (...args: unknown[]) => void, milliseconds = 0, ...args: unknown[]): number => {
    this.pending.set(++this.lastId, { due: this.now + lengthOf(milliseconds), run: () => callback(...args) });
    return this.lastId;
  };

  readonly clearTimeout = (id: number): void => void this.pending.delete(id);

  get isEmpty(): boolean {
    return this.pending.size === 0;
  }

  clearAll(): void {
    this.pending.clear();
  }

  runNext(): void {
    const [id, timer] = [...this.pending].reduce((first, other) => (other[1].due < first[1].due ? other : first));
    this.pending.delete(id);
    void this.sleep(timer.due - this.now);
    timer.run();
  }
}

function lengthOf(milliseconds: unknown): number {
  return Math.min(Math.max(Number(milliseconds) || 0, 0), Number.MAX_SAFE_INTEGER);
}
