import { ReqlineError } from '../errors';
import { headerValue, headerValues } from '../headers';
import type { Hop } from '../transport/exchange';
import type { Journey } from '../transport/journey';
import { ProgressMeter } from '../transport/progress';
import type { Arrival } from '../transport/leg';
import { isFragment } from './content-range';
import { DecodeError } from '../body/errors';
import type { ReceivedResponse } from '../body/response';
import { MEMORY_LIMIT, Spool } from '../body/spool';
import type { Outlet, TransferOptions } from './options';
import type { Passage } from './passage';
import { LONG_STREAM_MS } from './stopping';
import { streamKindOf } from '../body/stream-kind';

/** Any other body with no length may be a log that is followed, or just a slow download. */
const LONG_BODY_MS = 15_000;

/** A response that is still being filled in. */
export type Draft = { -readonly [Key in keyof ReceivedResponse]: ReceivedResponse[Key] } & { body: Spool };

export interface Received {
  readonly response: Draft;
  readonly error?: ReqlineError;
  /** Present if the body went to an outlet. */
  readonly passage?: Passage;
}

export function draftOf(hop: Hop, journey: Journey, body: Spool): Draft {
  const { status, statusText, headers, httpVersion } = hop;
  return {
    status,
    statusText,
    headers,
    httpVersion,
    url: hop.sent.url,
    hops: journey.hops,
    body,
    trailers: [],
    transferredBytes: 0,
    contentType: headerValue(headers, 'content-type'),
  };
}

type Listeners = Pick<TransferOptions, 'onResponse' | 'outletFor'>;

/** Reads a body into a spool. If it proves undecodable on the way, the result is a second response with the raw bytes. */
export function receive(
  arrival: Arrival,
  journey: Journey,
  options: TransferOptions,
  listeners: Listeners = {},
): Received | Promise<Received> {
  return new Reception(arrival, journey, options).run(listeners);
}

class Reception implements Received {
  response: Draft;
  error: ReqlineError | undefined;
  passage: Passage | undefined;
  /** The bytes of a compressed body as they came. */
  private raw: Spool | undefined;

  constructor(
    private readonly arrival: Arrival,
    private readonly journey: Journey,
    private readonly options: TransferOptions,
  ) {
    this.response = draftOf(arrival.hop, journey, new Spool());
  }

  run({ onResponse, outletFor }: Listeners): Received | Promise<Received> {
    const { arrival, options, response } = this;
    const outlet = outletFor?.(response);
    onResponse?.(response);
    const isCoded = codingsOf(arrival).length > 0;
    // The raw bytes of a stream that is to be stopped have no end to wait for.
    if (isCoded && !options.stopAfter) this.raw = new Spool();
    const chunks = outlet || isCoded || options.stopAfter ? undefined : arrival.body.peekWhole(MEMORY_LIMIT);
    return chunks && response.body.endWith(chunks) ? this.finished() : this.follow(outlet);
  }

  private async follow(outlet: Outlet | undefined): Promise<Received> {
    const { arrival, options, raw } = this;
    const endWatch = watchArrival(arrival, options);
    try {
      if (outlet) await this.passOn(outlet);
      else await fill(this.response.body, await contentOf(arrival, options, raw));
    } catch (fault) {
      await this.recover(fault);
    } finally {
      endWatch?.();
      if (raw !== this.response.body) raw?.release();
    }
    return this.finished();
  }

  private finished(): Received {
    this.response.trailers = this.arrival.body.trailers;
    this.response.transferredBytes = this.arrival.body.received;
    return this;
  }

  private async passOn(outlet: Outlet): Promise<void> {
    const { arrival, options, raw } = this;
    const { Passage } = await import('./passage');
    const hash = options.sha256 ? (await import('node:crypto')).createHash('sha256') : undefined;
    this.passage = new Passage(outlet, this.response.body, hash);
    await fill(this.passage, await contentOf(arrival, options, raw && inMemoryOnly(raw)));
  }

  private async recover(fault: unknown): Promise<void> {
    const { arrival, raw, passage } = this;
    await Promise.all([arrival.body.return(), this.response.body.abort()]);
    if (!(fault instanceof ReqlineError)) {
      this.response.body.release();
      throw fault;
    }
    const isUndecodable = fault instanceof DecodeError;
    if (isUndecodable && raw?.state === 'arriving' && !passage?.hasBegun) {
      this.options.onNote?.(`The body is not decoded but kept raw: ${fault.message}.`);
      this.response.body.release();
      this.response = draftOf(arrival.hop, this.journey, raw);
      this.passage = undefined;
      await raw.end().catch((spoolFault: ReqlineError) => (this.error = spoolFault));
    } else {
      this.error = isUndecodable
        ? new DecodeError(`The body is not whole: ${fault.message}.`, { cause: fault })
        : fault;
      await passage?.end();
    }
  }
}

async function fill(target: Pick<Spool, 'write' | 'end'>, content: AsyncIterable<Buffer>): Promise<void> {
  for await (const chunk of content) await target.write(chunk);
  await target.end();
}

/** Beside an outlet, the raw bytes are kept only while they fit in memory. */
function inMemoryOnly(raw: Spool): Pick<Spool, 'write'> {
  return { write: (chunk) => (raw.size + chunk.length > MEMORY_LIMIT ? raw.abort() : raw.write(chunk)) };
}

/** The content codings of a body, in the order they were applied. */
export function codingsOf({ hop, body }: Arrival): string[] {
  const named = headerValues(hop.headers, 'content-encoding');
  if (named.length === 0 || body.expected === 0) return [];
  return named
    .flatMap((value) => value.toLowerCase().split(/[\s,]+/))
    .filter((coding) => coding !== '' && coding !== 'identity');
}

/** A body's bytes after content decoding, up to where it is stopped. `raw` gets them as they came. */
export async function contentOf(
  arrival: Arrival,
  options: TransferOptions,
  raw?: Pick<Spool, 'write'>,
): Promise<AsyncIterable<Buffer>> {
  const content = await decoded(arrival, options, raw);
  return isStoppable(arrival, options)
    ? (await import('./stoppable')).untilStopped(content, arrival, options)
    : content;
}

async function decoded(
  arrival: Arrival,
  options: TransferOptions,
  raw: Pick<Spool, 'write'> | undefined,
): Promise<AsyncIterable<Buffer>> {
  const codings = codingsOf(arrival);
  if (codings.length === 0) return arrival.body;
  if (isFragment(arrival.hop.status, arrival.hop.headers)) {
    options.onNote?.('The body is not decoded but kept raw: it is only a range of the compressed data.');
    return arrival.body;
  }
  return (await import('../body/content-coding')).decodedChunks(arrival.body, codings, options.onNote, raw);
}

function isStoppable({ body, upgraded }: Arrival, { stopAfter, stopSignal }: TransferOptions): boolean {
  return !upgraded && (stopAfter !== undefined || (stopSignal !== undefined && body.expected === undefined));
}

/**
 * Reports on a body while it arrives, until the returned function is called. `offset` is how much of a resumed download
 * was there before it.
 */
export function watchArrival(arrival: Arrival, options: TransferOptions, offset = 0): (() => void) | undefined {
  const { body } = arrival;
  if (body.endedAt !== undefined || body.received === body.expected) return undefined;
  const { onProgress } = options;
  const total = body.expected === undefined ? undefined : offset + body.expected;
  const meter = onProgress && new ProgressMeter('download', total, () => offset + body.received, onProgress);
  const timer = total === undefined ? longStreamTimer(arrival, options) : undefined;
  return () => {
    meter?.stop();
    clearTimeout(timer);
  };
}

function longStreamTimer({ hop }: Arrival, options: TransferOptions): NodeJS.Timeout | undefined {
  const { onLongStream, stopAfter, save } = options;
  if (!onLongStream || stopAfter?.ms) return undefined;
  if (streamKindOf(headerValue(hop.headers, 'content-type'))) return setTimeout(onLongStream, LONG_STREAM_MS);
  return save ? undefined : setTimeout(onLongStream, LONG_BODY_MS);
}
