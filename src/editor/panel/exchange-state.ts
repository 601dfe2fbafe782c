import type { ReceivedResponse } from '../../body/response';
import { streamKindOf } from '../../body/stream-kind';
import type { Warning } from '../../errors';
import type { OutgoingRequest } from '../../prepare/request';
import type { Attempt, RequestResult, RunEvent } from '../../run/events';
import type { Progress } from '../../transport/exchange';

/** All that is known so far of one attempt. Its body is kept for as long as anyone holds it. */
export class ExchangeState {
  request: OutgoingRequest | undefined;
  progress: Progress | undefined;
  response: ReceivedResponse | undefined;
  result: RequestResult | undefined;
  /** For a prerequisite that failed, the result of the request that was waiting for it. */
  blocked: RequestResult | undefined;
  warnings: readonly Warning[] = [];
  wasSent = false;
  private holds = 0;
  private releaseBody: (() => void) | undefined;

  constructor(readonly attempt: Attempt) {}

  static of(result: RequestResult): ExchangeState {
    const state = new ExchangeState(result.attempt);
    state.apply({ type: 'finish', attempt: result.attempt, result });
    return state;
  }

  /** What the user asked for, which is what "send again" sends. */
  get asked(): Attempt {
    return this.blocked?.attempt ?? this.attempt;
  }

  /** Events or messages are still coming, and may never end by themselves. */
  get isLive(): boolean {
    return !this.result && streamKindOf(this.response?.contentType) !== undefined;
  }

  /** Cancelled before anything left, as by Escape at a prompt. */
  get wasCalledOff(): boolean {
    return this.result?.outcome === 'cancelled' && !this.wasSent;
  }

  apply(event: RunEvent): void {
    if (event.type === 'sending') {
      this.wasSent = true;
      this.request = event.request;
      this.warnings = event.warnings;
    } else if (event.type === 'progress') this.progress = event.progress;
    else if (event.type === 'response') this.response = event.response;
    else if (event.type === 'finish') {
      this.result = event.result;
      this.warnings = event.result.warnings ?? [];
      this.request = event.result.request ?? this.request;
      this.response = event.result.response ?? this.response;
    }
    // An upload is over once the response has begun.
    if (event.type === 'response') this.progress = undefined;
    this.keepBody();
  }

  hold(): () => void {
    this.holds++;
    this.keepBody();
    return () => {
      this.holds--;
      this.keepBody();
    };
  }

  private keepBody(): void {
    const release = this.releaseBody;
    this.releaseBody = this.holds > 0 ? this.response?.body.hold() : undefined;
    release?.();
  }
}
