import { setTimeout as delay } from 'node:timers/promises';
import { CancelledError } from '../errors';
import { headerValue } from '../headers';
import { formatDuration } from '../units';
import { ConnectError, ConnectionLostError, CutShortError, TimeoutError } from './errors';
import type { SendOptions, StatusAndHeaders } from './exchange';

const FIRST_DELAY_MS = 250;
const MAX_DELAY_MS = 30_000;
const MAX_RETRY_AFTER_MS = 300_000;
const PASSING_STATUSES = new Set([408, 429, 500, 502, 503, 504]);
const PASSING_FAULTS = [ConnectError, ConnectionLostError, CutShortError, TimeoutError];

/** The retries that `# @retry N` allows one request, over all its hops. */
export class Retries {
  private used = 0;

  constructor(private readonly options: SendOptions) {}

  /** How long to wait before trying again after this response; `undefined` if it stands. */
  delayAfterResponse(response: StatusAndHeaders): number | undefined {
    if (this.used >= this.options.retries || !PASSING_STATUSES.has(response.status)) return undefined;
    const asked = retryAfterMs(response);
    if (asked === undefined || asked <= MAX_RETRY_AFTER_MS) return asked ?? this.backoffMs();
    this.options.onNote?.(
      `Not retried: the server asks for a wait of ${formatDuration(asked)}, and the limit is ${formatDuration(MAX_RETRY_AFTER_MS)}.`,
    );
    return undefined;
  }

  delayAfterFault(fault: unknown): number | undefined {
    const mayPass = PASSING_FAULTS.some((kind) => fault instanceof kind);
    return mayPass && this.used < this.options.retries ? this.backoffMs() : undefined;
  }

  /** Uses up one retry. The user is told, so not even a POST is repeated silently. */
  async wait(delayMs: number, reason: string): Promise<void> {
    const cause = reason.split(/\.(?: |$)/, 1)[0];
    this.options.onNote?.(
      `Retry ${++this.used} of ${this.options.retries} after ${formatDuration(delayMs)}. ${cause}.`,
    );
    await pause(delayMs, this.options.signal);
  }

  /** Doubles each time, with some jitter so that parallel requests do not come back together. */
  private backoffMs(): number {
    return Math.min(MAX_DELAY_MS, FIRST_DELAY_MS * 2 ** this.used * (1 + Math.random() / 4));
  }
}

export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  await delay(milliseconds, undefined, { signal }).catch(() => {
    throw new CancelledError();
  });
}

/** A date is measured by the server's own clock where it gives one. */
function retryAfterMs({ headers }: StatusAndHeaders): number | undefined {
  const value = headerValue(headers, 'retry-after') ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  const wait = Date.parse(value) - (Date.parse(headerValue(headers, 'date') ?? '') || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
