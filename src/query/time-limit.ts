import vm from 'node:vm';
import { PathError } from './errors';

class TimeLimitError extends PathError {
  override readonly name = 'TimeLimitError';
}

/**
 * Runs the project's own synchronous code and stops it at the limit, even inside a regular expression.
 * `node:vm` serves only as the timer here: no text is evaluated but this one call.
 */
export class TimeLimit {
  private readonly slot: { work?: () => unknown } = vm.createContext({});
  private readonly call = new vm.Script('work()');

  constructor(
    private readonly milliseconds: number,
    private readonly message: string,
  ) {}

  run<T>(work: () => T): T {
    this.slot.work = work;
    try {
      return this.call.runInContext(this.slot, { timeout: this.milliseconds }) as T;
    } catch (error) {
      // The timeout's error belongs to the other context, so `instanceof Error` is false for it.
      const isTimeout = (error as { code?: unknown } | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      throw isTimeout ? new TimeLimitError(this.message) : error;
    }
  }
}
