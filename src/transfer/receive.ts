import { ReqlineError } from '../errors';
import { headerValue, headerValues } from '../headers';
import type { Hop, SendOptions } from '../transport/exchange';
import type { Journey } from '../transport/journey';
import { ProgressMeter } from '../transport/progress';
import type { Arrival } from '../transport/transport';
import { isFragment } from './content-range';
import { DecodeError } from '../body/errors';
import type { ReceivedResponse } from '../body/response';
import { Spool } from '../body/spool';

/** A response that is still being filled in. */
export type Draft = { -readonly [Key in keyof ReceivedResponse]: ReceivedResponse[Key] } & { body: Spool };

export interface Received {
  readonly response: Draft;
  readonly error?: ReqlineError;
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
  options: SendOptions,
  onResponse?: (response: ReceivedResponse) => void,
): Promise<Received> {
  const { hop, body } = arrival;
  let response = draftOf(hop, journey, new Spool());
  const raw = codingsOf(arrival).length > 0 ? new Spool() : undefined;
  const meter = meterFor(arrival, options);
  let error: ReqlineError | undefined;
  try {
    onResponse?.(response);
    const content = raw ? await contentOf(arrival, options, raw) : body;
    for await (const chunk of content) await response.body.write(chunk);
    await response.body.end();
  } catch (fault) {
    await Promise.all([body.return(), response.body.abort()]);
    if (fault instanceof DecodeError && raw) {
      options.onNote?.(`The body is not decoded but kept raw: ${fault.message}.`);
      response.body.release();
      response = draftOf(hop, journey, raw);
      await raw.end().catch((spoolFault: ReqlineError) => (error = spoolFault));
    } else if (fault instanceof ReqlineError) {
      error = fault;
    } else {
      response.body.release();
      throw fault;
    }
  } finally {
    meter?.stop();
    if (raw !== response.body) raw?.release();
  }
  response.trailers = body.trailers;
  response.transferredBytes = body.received;
  return { response, error };
}

/** The content codings of a body, in the order they were applied. */
export function codingsOf({ hop, body }: Arrival): string[] {
  const named = headerValues(hop.headers, 'content-encoding');
  if (named.length === 0 || body.expected === 0) return [];
  return named
    .flatMap((value) => value.toLowerCase().split(/[\s,]+/))
    .filter((coding) => coding !== '' && coding !== 'identity');
}

/** A body's bytes after content decoding. */
export async function contentOf(arrival: Arrival, options: SendOptions, raw?: Spool): Promise<AsyncIterable<Buffer>> {
  const codings = codingsOf(arrival);
  if (codings.length === 0) return arrival.body;
  if (isFragment(arrival.hop.status, arrival.hop.headers)) {
    options.onNote?.('The body is not decoded but kept raw: it is only a range of the compressed data.');
    return arrival.body;
  }
  return (await import('../body/content-coding')).decodedChunks(arrival.body, codings, options.onNote, raw);
}

/** `offset` is how much of a resumed download was there before this body. */
export function meterFor({ body }: Arrival, { onProgress }: SendOptions, offset = 0): ProgressMeter | undefined {
  if (!onProgress || body.endedAt !== undefined || body.received === body.expected) return undefined;
  const total = body.expected === undefined ? undefined : offset + body.expected;
  return new ProgressMeter('download', total, () => offset + body.received, onProgress);
}
