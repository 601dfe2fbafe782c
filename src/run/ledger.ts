import { ReqlineError } from '../errors';
import type { Attempt, Outcome, RequestResult, RequestSource, RunEvent } from './events';
import type { RunOptions, RunSummary } from './options';
import type { Deliver } from './pool';
import type { SessionState } from './state';

/** Not a failure of its own: the request is skipped, with this message as the reason. */
export class Skip extends Error {}

export const OUTCOMES: Record<ReqlineError['kind'], Outcome> = {
  check: 'failed',
  input: 'errored',
  transfer: 'errored',
  cancelled: 'cancelled',
};

/** Accounts for the attempts of one run: tells the listener of each, and counts how they end. */
export class Ledger {
  readonly runId: number;
  private readonly counts: Record<Outcome, number> = { passed: 0, failed: 0, errored: 0, skipped: 0, cancelled: 0 };

  constructor(
    private readonly state: Pick<SessionState, 'nextId' | 'secrets'>,
    private readonly options: Pick<RunOptions, 'environment' | 'listener' | 'signal' | 'bail'>,
  ) {
    this.runId = state.nextId();
  }

  get summary(): RunSummary {
    return this.counts;
  }

  /** No further request may start. */
  get isStopped(): boolean {
    const { failed, errored, cancelled } = this.counts;
    return this.options.signal.aborted || cancelled > 0 || (this.options.bail === true && failed + errored > 0);
  }

  newAttempt(source: RequestSource, isPrerequisite: boolean): Attempt {
    const { state, options } = this;
    return {
      id: state.nextId(),
      runId: this.runId,
      source,
      environment: options.environment,
      isPrerequisite,
      iteration: undefined,
      mayLog: true,
      startedAt: Date.now(),
      secrets: state.secrets,
    };
  }

  emit(event: RunEvent): void | Promise<void> {
    return this.options.listener?.(event);
  }

  async finish(result: RequestResult, deliver: Deliver): Promise<void> {
    this.counts[result.outcome]++;
    await this.emit({ type: 'finish', attempt: result.attempt, result });
    await deliver(result);
  }

  /** For a request, a `run` line or a file that gets no further than the reason. */
  async reportUnsent(
    source: RequestSource,
    reason: Skip | ReqlineError,
    deliver: Deliver,
    isPrerequisite = false,
  ): Promise<RequestResult> {
    const attempt = this.newAttempt(source, isPrerequisite);
    await this.emit({ type: 'start', attempt });
    const why =
      reason instanceof ReqlineError
        ? { outcome: OUTCOMES[reason.kind], error: reason }
        : { outcome: 'skipped' as const, skipReason: reason.message };
    const result = { attempt, ...why, checks: [], logs: [], notes: [], durationMs: 0 };
    await this.finish(result, deliver);
    return result;
  }
}
