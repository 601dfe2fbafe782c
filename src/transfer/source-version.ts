// Decides whether two responses carry the same bytes, so that a download never joins two versions (RFC 9110, 13.1.5).
import { createHash } from 'node:crypto';
import { type Header, headerValue } from '../headers';
import type { OutgoingRequest } from '../prepare/request';
import type { Hop } from '../transport/exchange';
import type { Arrival } from '../transport/leg';
import { contentRangeOf } from './content-range';
import type { SourceVersion } from './part-store';
import { codingsOf } from './receive';

/** The version of a whole response; `undefined` if it has no strong validator, or if its bytes are stored decoded. */
export function versionOf(arrival: Arrival, request: OutgoingRequest): SourceVersion | undefined {
  const { hop, body } = arrival;
  const validator = strongValidator(hop.headers);
  if (hop.status !== 200 || validator === undefined || codingsOf(arrival).length > 0) return undefined;
  return { validator, source: sourceOf(hop, request, validator), length: body.expected };
}

/** Whether a 206 goes on from `offset` in that very version. Some servers honour `Range` and ignore `If-Range`. */
export function continues(arrival: Arrival, request: OutgoingRequest, version: SourceVersion, offset: number): boolean {
  const { hop, body } = arrival;
  const range = contentRangeOf(hop.headers);
  const { validator } = version;
  return (
    range?.start === offset &&
    range.total !== undefined &&
    range.total === (version.length ?? range.total) &&
    range.end <= range.total &&
    range.end - offset === (body.expected ?? range.end - offset) &&
    headerValue(hop.headers, isEntityTag(validator) ? 'etag' : 'last-modified') === validator &&
    sourceOf(hop, request, validator) === version.source &&
    codingsOf(arrival).length === 0
  );
}

export function digestOf(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 20);
}

/** A date is strong only if the file was at least a second old: it could have changed twice within that second. */
function strongValidator(headers: readonly Header[]): string | undefined {
  const tag = headerValue(headers, 'etag');
  if (tag !== undefined) return tag === '' || tag.startsWith('W/') ? undefined : tag;
  const modified = headerValue(headers, 'last-modified');
  const age = Date.parse(headerValue(headers, 'date') ?? '') - Date.parse(modified ?? '');
  return age >= 1000 ? modified : undefined;
}

function isEntityTag(validator: string): boolean {
  return !/^\w+,? .* \d\d:\d\d:\d\d /.test(validator);
}

/**
 * A redirect to a signed link has a new query each time, which an ETag makes harmless. A date says less: it may be the
 * same for another query, language or user.
 */
function sourceOf({ sent }: Hop, request: OutgoingRequest, validator: string): string {
  return isEntityTag(validator) ? digestOf(sent.url.split('?', 1)[0]) : digestOf(sent.url, request.headers);
}
