import { isJsonType, isNdjsonType, isXmlType } from '../headers';
import type { BodyFormat } from './tree';

const JSON_START = /^(?:\{\s*(?:$|["}#]|\/[/*])|\[\s*(?:$|[[\]{"#\d-]|\/[/*]|true|false|null))/;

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

export function dropsCommentLines(format: BodyFormat, mediaType: string): boolean {
  return ['json', 'ndjson', 'form', 'graphql'].includes(format) || mediaType === 'application/graphql';
}
