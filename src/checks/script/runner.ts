import { CancelledError } from '../../errors';
import type { ScriptCall, ScriptOutcome } from '../script-call';
import { DEFAULT_LIMITS, type ScriptLimits } from './limits';
import type { ScriptThread } from './thread';

const MOST_THREADS = 4;

/** Runs scripts on a few worker threads, which start on first use and never keep the process alive while idle. */
export class ScriptRunner {
  private readonly threads = new Set<ScriptThread>();
  private readonly waiting = new Set<() => void>();
  private isDisposed = false;
  private running = 0;

  constructor(private readonly limits: ScriptLimits = DEFAULT_LIMITS) {}

  /** Throws only a CancelledError. A script's own failure is a part of the outcome. */
  async run(call: ScriptCall): Promise<ScriptOutcome> {
    const { ScriptThread } = await import('./thread');
    await this.takeTurn(call.signal);
    try {
      if (call.signal.aborted || this.isDisposed) throw new CancelledError();
      let thread = [...this.threads].find(({ isIdle }) => isIdle);
      if (!thread) this.threads.add((thread = new ScriptThread((ended) => this.threads.delete(ended))));
      return await thread.run(call, this.limits);
    } finally {
      this.passTurn();
    }
  }

  /** Cancels the scripts that run or wait. */
  async dispose(): Promise<void> {
    this.isDisposed = true;
    await Promise.all([...this.threads].map((thread) => thread.stop()));
  }

  private async takeTurn(signal: AbortSignal): Promise<void> {
    if (signal.aborted) throw new CancelledError();
    if (this.running < MOST_THREADS) {
      this.running++;
      return;
    }
    await new Promise<void>((resolve, reject) => {
      const start = (): void => {
        signal.removeEventListener('abort', cancel);
        resolve();
      };
      const cancel = (): void => {
        this.waiting.delete(start);
        reject(new CancelledError());
      };
      signal.addEventListener('abort', cancel, { once: true });
      this.waiting.add(start);
    });
  }

  private passTurn(): void {
    const [next] = this.waiting;
    if (next) this.waiting.delete(next);
    else this.running--;
    next?.();
  }
}
