import { isJsonType, isNdjsonType, isXmlType, mediaTypeOf } from '../headers';
import { boundaryOf } from './multipart';
import { WEBSOCKET_METHODS } from './request-line';
import type { BodyFormat, HeaderNode } from './tree';

const JSON_START = /^(?:\{\s*(?:$|["}#]|\/[/*])|\[\s*(?:$|[[\]{"#\d-]|\/[/*]|true|false|null))/;

/** What the head says about the body. The media type is empty where it is missing or comes from a variable. */
export interface BodyKind {
  readonly format: BodyFormat;
  readonly mediaType: string;
  /** The header's whole value as written; empty where it is missing. */
  readonly contentType: string;
}

export function expectsBody(method: string): boolean {
  return method === 'POST' || method === 'PUT' || method === 'PATCH';
}

export function bodyKindOf(method: string, headers: readonly HeaderNode[], firstLine: string): BodyKind {
  const valueOf = (name: string): string => {
    const value = headers.find((header) => header.name?.text.toLowerCase() === name)?.value ?? [];
    return value.length > 1 ? value.map(({ text }) => text).join(' ') : (value[0]?.text ?? '');
  };
  const contentType = valueOf('content-type');
  const written = mediaTypeOf(contentType);
  const mediaType = written.includes('{{') ? '' : written;
  if (WEBSOCKET_METHODS.includes(method)) return { format: 'websocket', mediaType, contentType };
  if (method === 'GRAPHQL' || valueOf('x-request-type').toLowerCase() === 'graphql')
    return { format: 'graphql', mediaType, contentType };
  return { format: mediaType ? formatOfMediaType(mediaType) : formatOfFirstLine(firstLine), mediaType, contentType };
}

/** The line that starts each part, if the body is multipart or has a variable for its Content-Type and looks so. */
export function delimiterOf({ format, mediaType, contentType }: BodyKind, firstLine: string): string | undefined {
  if (format !== 'multipart' && !(format === 'text' && mediaType === '' && contentType !== '')) return undefined;
  if (/^--\S/.test(firstLine)) return firstLine;
  const boundary = boundaryOf(contentType);
  return boundary && `--${boundary}`;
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
