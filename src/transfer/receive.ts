import { ReqlineError } from '../errors';
import { headerValue, headerValues } from '../headers';
import type { Hop } from '../transport/exchange';
import type { Journey } from '../transport/journey';
import { ProgressMeter } from '../transport/progress';
import type { Arrival } from '../transport/transport';
import { isFragment } from './content-range';
import { DecodeError } from '../body/errors';
import type { ReceivedResponse } from '../body/response';
import { MEMORY_LIMIT, Spool } from '../body/spool';
import type { Outlet, TransferOptions } from './options';
import { Passage } from './passage';
import { LONG_STREAM_MS } from './stopping';
import { streamKindOf } from '../body/view/body-kind';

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

/** Reads a body into a spool. If it proves undecodable on the way, the result is a second response with the raw bytes. */
export async function receive(
  arrival: Arrival,
  journey: Journey,
  options: TransferOptions,
  { onResponse, outletFor }: Pick<TransferOptions, 'onResponse' | 'outletFor'> = {},
): Promise<Received> {
  const { hop, body } = arrival;
  let response = draftOf(hop, journey, new Spool());
  const isCoded = codingsOf(arrival).length > 0;
  // The raw bytes of a stream that is to be stopped have no end to wait for.
  const raw = isCoded && !options.stopAfter ? new Spool() : undefined;
  const endWatch = watchArrival(arrival, options);
  let passage: Passage | undefined;
  let error: ReqlineError | undefined;
  try {
    const outlet = outletFor?.(response);
    onResponse?.(response);
    if (outlet) passage = await passageTo(outlet, response.body, options);
    const rawCopy = raw && passage ? inMemoryOnly(raw) : raw;
    const content = isCoded || isStoppable(arrival, options) ? await contentOf(arrival, options, rawCopy) : body;
    for await (const chunk of content) await (passage ?? response.body).write(chunk);
    await response.body.end();
    if (passage) await passage.flush();
  } catch (fault) {
    await Promise.all([body.return(), response.body.abort()]);
    if (fault instanceof DecodeError && (raw?.state !== 'arriving' || passage?.hasBegun)) {
      error = new DecodeError(`The body is not whole: ${fault.message}.`, { cause: fault });
    } else if (fault instanceof DecodeError && raw) {
      options.onNote?.(`The body is not decoded but kept raw: ${fault.message}.`);
      response.body.release();
      response = draftOf(hop, journey, raw);
      passage = undefined;
      await raw.end().catch((spoolFault: ReqlineError) => (error = spoolFault));
    } else if (fault instanceof ReqlineError) {
      error = fault;
      await passage?.flush();
    } else {
      response.body.release();
      throw fault;
    }
  } finally {
    endWatch?.();
    if (raw !== response.body) raw?.release();
  }
  if (passage) await passage.account();
  response.trailers = body.trailers;
  response.transferredBytes = body.received;
  return { response, error, passage };
}

/** Beside an outlet, the raw bytes are kept only while they fit in memory. */
function inMemoryOnly(raw: Spool): Pick<Spool, 'write'> {
  return { write: (chunk) => (raw.size + chunk.length > MEMORY_LIMIT ? raw.abort() : raw.write(chunk)) };
}

async function passageTo(outlet: Outlet, spool: Spool, { sha256 }: TransferOptions): Promise<Passage> {
  return new Passage(outlet, spool, sha256 ? (await import('node:crypto')).createHash('sha256') : undefined);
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
