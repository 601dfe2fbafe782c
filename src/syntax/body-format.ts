import { isJsonType, isNdjsonType, isXmlType, mediaTypeOf } from '../headers';
import { WEBSOCKET_METHODS } from './request-line';
import type { BodyFormat, HeaderNode } from './tree';

const JSON_START = /^(?:\{\s*(?:$|["}#]|\/[/*])|\[\s*(?:$|[[\]{"#\d-]|\/[/*]|true|false|null))/;

/** What the head says about the body. The media type is empty where it is missing or comes from a variable. */
export interface BodyKind {
  readonly format: BodyFormat;
  readonly mediaType: string;
}

export function bodyKindOf(method: string, headers: readonly HeaderNode[], firstLine: string): BodyKind {
  const valueOf = (name: string): string =>
    headers.find((header) => header.name?.text.toLowerCase() === name)?.value[0]?.text ?? '';
  const written = mediaTypeOf(valueOf('content-type'));
  const mediaType = written.includes('{{') ? '' : written;
  if (WEBSOCKET_METHODS.includes(method)) return { format: 'websocket', mediaType };
  if (method === 'GRAPHQL' || valueOf('x-request-type').toLowerCase() === 'graphql')
    return { format: 'graphql', mediaType };
  return { format: mediaType ? formatOfMediaType(mediaType) : formatOfFirstLine(firstLine), mediaType };
}

export function formatOfMediaType(mediaType: string): BodyFormat {
  if (isNdjsonType(mediaType)) return 'ndjson';
  if (isJsonType(mediaType)) return 'json';
  if (isXmlType(mediaType)) return 'xml';
  if (mediaType === 'application/x-www-form-urlencoded') return 'form';
  return mediaType.startsWith('multipart/') ? 'multipart' : 'text';
}

/** For a body whose Content-Type is missing, or comes from a variable. */
export function formatOfFirstLine(trimmed: string): BodyFormat {
  if (JSON_START.test(trimmed)) return 'json';
  return /^<[?!A-Za-z]/.test(trimmed) ? 'xml' : 'text';
}

export function dropsCommentLines({ format, mediaType }: BodyKind): boolean {
  return ['json', 'ndjson', 'form', 'graphql'].includes(format) || mediaType === 'application/graphql';
}
