import path from 'node:path';
import contentDisposition from 'content-disposition';
import mimeTypes from 'mime-types';
import { headerValue, isJsonType, isNdjsonType, isXmlType, mediaTypeOf } from '../headers';
import { percentDecoded } from '../transport/address';
import type { ReceivedResponse } from './response';

/** File systems allow 255; the rest is room for a number. */
const MAX_NAME_BYTES = 200;
const EXTENSION = /\.[a-z\d]{1,10}$/i;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;
/** A URL that ends in one of these names the server's program, not what it returned. */
const SERVER_PAGE = /\.(php|aspx?|ashx|jsp|cgi|do)$/i;

export type NamedResponse = Pick<ReceivedResponse, 'url' | 'headers' | 'contentType'>;

/** A name that is safe on every system: never a path, a hidden file or a device. */
export function suggestFileName({ url, headers, contentType }: NamedResponse): string {
  const extension = extensionFor(mediaTypeOf(contentType));
  const given = sanitise(dispositionName(headerValue(headers, 'content-disposition') ?? ''));
  if (given) return shorten(EXTENSION.test(given) ? given : given + extension);
  const name = sanitise(lastSegment(url)) || 'response';
  const isFileName = !extension || (mimeTypes.lookup(path.extname(name)) && !SERVER_PAGE.test(name));
  return shorten(isFileName || name.endsWith(extension) ? name : name.replace(SERVER_PAGE, '') + extension);
}

function dispositionName(header: string): string {
  try {
    return contentDisposition.parse(header).parameters.filename ?? '';
  } catch {
    // Servers also send names with bare spaces or raw UTF-8, and end the header with a semicolon.
    const encoded = /filename\*\s*=\s*"?utf-8'[^']*'([^;"]+)/i.exec(header)?.[1];
    const plain = /filename\s*=\s*(?:"([^"]*)"|([^;]*))/i.exec(header);
    return encoded ? percentDecoded(encoded) : (plain?.[1] ?? plain?.[2] ?? '');
  }
}

function lastSegment(url: string): string {
  const segments = url.split(/[?#]/, 1)[0]?.split('/').slice(3) ?? [];
  return percentDecoded(segments.findLast(Boolean) ?? '');
}

function sanitise(name: string): string {
  const safe = (name.split(/[/\\]/).at(-1) ?? '')
    .slice(-1000)
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, '')
    .replace(/[<>:"|?*]/g, '_')
    .replace(/^[.\s]+|[.\s]+$/g, '');
  return WINDOWS_DEVICE.test(safe) ? `_${safe}` : safe;
}

function extensionFor(mediaType: string): string {
  if (mediaType === 'application/octet-stream') return '';
  if (isNdjsonType(mediaType)) return '.ndjson';
  const known = mimeTypes.extension(mediaType);
  if (known) return `.${known}`;
  if (isJsonType(mediaType)) return '.json';
  if (isXmlType(mediaType)) return '.xml';
  return mediaType.startsWith('text/') ? '.txt' : '';
}

function shorten(name: string): string {
  const extension = EXTENSION.exec(name)?.[0] ?? '';
  const stem = [...name.slice(0, name.length - extension.length)].slice(0, MAX_NAME_BYTES);
  while (Buffer.byteLength(stem.join('') + extension) > MAX_NAME_BYTES) stem.pop();
  return stem.join('').replace(/[.\s]+$/, '') + extension;
}
