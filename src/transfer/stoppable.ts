import { CancelledError, TransferError } from '../errors';
import { headerValue, mediaTypeOf } from '../headers';
import type { Arrival } from '../transport/leg';
import { countOf, formatBytes } from '../units';
import { type EventEnds, eventEndsFor } from './event-ends';
import type { TransferOptions } from './options';
import { endedBeforeCount, stoppedAtCount, watchForStop } from './stopping';

/** An event is held back until it is whole. Past this size it is let through as it comes, so that memory stays flat. */
const LARGEST_HELD_BYTES = 16_000_000;

/** A body cannot be stopped in the way that was asked for. */
export class StopError extends TransferError {
  override readonly name = 'StopError';
}

/** A body's content up to where `@stop-after` or the user ends it. A stream of events ends with a whole event. */
export async function* untilStopped(
  content: AsyncIterable<Buffer>,
  { hop, body }: Arrival,
  options: TransferOptions,
): AsyncGenerator<Buffer> {
  const contentType = headerValue(hop.headers, 'content-type');
  const ends = eventEndsFor(contentType);
  const limit = options.stopAfter?.events;
  let stoppedWhen: string | undefined;
  // What has arrived is still delivered, and then the body fails as cancelled.
  const endWatch = watchForStop(options, (when) => {
    stoppedWhen ??= when;
    void body.return();
  });
  const events = ends && new WholeEvents(ends, limit ?? Infinity);
  try {
    // An error page says more than the news that it has no events.
    if (limit && !events && hop.status < 400) throw noEvents(contentType);
    for await (const chunk of content) {
      yield* events?.add(chunk) ?? [chunk];
      if (limit && ends?.count === limit) return options.onNote?.(stoppedAtCount(limit, 'event'));
    }
    yield* events?.rest() ?? [];
    const count = ends?.countAtEnd ?? 0;
    if (limit && ends && count < limit) options.onNote?.(endedBeforeCount(count, limit, 'event'));
  } catch (fault) {
    if (!stoppedWhen || !(fault instanceof CancelledError) || options.signal.aborted) {
      yield* events?.rest() ?? [];
      throw fault;
    }
    const { received, expected } = body;
    if (expected !== undefined || (options.save && !events) || events?.isInsideEvent) {
      const amount = formatBytes(received) + (expected === undefined ? '' : ` of ${formatBytes(expected)}`);
      const outcome = options.save ? 'Nothing was saved.' : 'The body is not whole.';
      throw new StopError(`The download was stopped ${stoppedWhen}, at ${amount}. ${outcome}`);
    }
    options.onNote?.(`Stopped ${stoppedWhen}, with ${ends ? countOf(ends.count, 'event') : formatBytes(received)}.`);
  } finally {
    endWatch();
    await body.return();
  }
}

/** Lets the bytes of a stream through an event at a time. */
class WholeEvents {
  /** A part of an event has been let through. */
  isInsideEvent = false;
  private held: Buffer[] = [];
  private heldBytes = 0;

  constructor(
    private readonly ends: EventEnds,
    private readonly limit: number,
  ) {}

  add(chunk: Buffer): Buffer[] {
    const before = this.ends.count;
    const end = this.ends.scan(chunk, this.limit);
    const hasBoundary = end > 0 || this.ends.count > before;
    const whole = hasBoundary ? [...this.rest(), chunk.subarray(0, end)] : [];
    if (hasBoundary) this.isInsideEvent = false;
    if (end === chunk.length || this.ends.count === this.limit) return whole;
    this.held.push(chunk.subarray(end));
    this.heldBytes += chunk.length - end;
    this.isInsideEvent ||= this.heldBytes > LARGEST_HELD_BYTES;
    return this.isInsideEvent ? [...whole, ...this.rest()] : whole;
  }

  rest(): Buffer[] {
    this.heldBytes = 0;
    return this.held.splice(0);
  }
}

function noEvents(contentType: string | undefined): StopError {
  const type = contentType ? `is ${mediaTypeOf(contentType)}` : 'has no Content-Type';
  return new StopError(
    `@stop-after counts server-sent events, NDJSON lines and WebSocket messages, but this response ${type}. Give it a time, such as 5s, or remove it.`,
  );
}
