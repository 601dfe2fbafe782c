import type { RequestResult } from '../run/events';
import type { HistoryLimits, HistoryStore } from './store';
import type { SentResult } from './write-entry';

export interface RecorderHost {
  limits(): HistoryLimits;
  onChange(): void;
  onFailure(error: unknown): void;
}

/** Writes results to the history behind the sends, one at a time, so that no send waits for the disk. */
export class Recorder {
  private readonly queue: { result: SentResult; release?: () => void }[] = [];
  private working: Promise<void> | undefined;

  constructor(
    private readonly store: HistoryStore,
    private readonly host: RecorderHost,
  ) {}

  /** Takes what reached a server, or tried to. */
  record(result: RequestResult, sentAt?: number): void {
    const { attempt, request, response, error } = result;
    if (!attempt.mayLog || !request || !(response ?? error?.kind === 'transfer')) return;
    this.queue.push({ result: { ...result, request, sentAt }, release: response?.body.hold() });
    // In a long run, those at the front would be trimmed as soon as they were written.
    while (this.queue.length > this.host.limits().entries) this.queue.shift()?.release?.();
    if (this.queue.length > 0) this.working ??= this.work();
  }

  /** Resolves when all that was recorded so far is on disk. */
  async settled(): Promise<void> {
    await this.working;
  }

  private async work(): Promise<void> {
    const { store, host } = this;
    for (let next = this.queue.shift(); next; next = this.queue.shift()) {
      try {
        await store.add(next.result, host.limits()).finally(next.release);
        await store.trim(host.limits());
      } catch (error) {
        host.onFailure(error);
      }
      host.onChange();
    }
    this.working = undefined;
  }
}
