import { isJsonType, isXmlType, mediaTypeOf } from '../headers';
import { type StreamKind, streamKindOf } from '../body/stream-kind';
import type { LayoutName } from './rows';

export type BodyKind = StreamKind | 'json' | 'xml' | 'html' | 'svg' | 'image' | 'text' | 'binary';

const IMAGE_TYPE = /^image\/(a?png|jpe?g|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon)$/;
const IMAGE_START = /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP)/s;
const BINARY_TYPE = /^(audio|video|font)\/|^application\/(pdf|zip|gzip|wasm|(x-)?protobuf)$/;
const JSON_START = /^\s*(\{\s*["}]|\[\s*([[\]{"]|(-?\d[\d.eE+-]*|true|false|null)\s*[,\]]))/;
// eslint-disable-next-line no-control-regex
const NOT_IN_TEXT = /[\0-\x06\x0e-\x1a\x1c-\x1f]/;

const FORMATTED: Partial<Record<BodyKind, LayoutName>> = {
  json: 'json',
  ndjson: 'json-lines',
  xml: 'xml',
  svg: 'xml',
  html: 'html',
  image: 'hex',
  binary: 'hex',
};

/** From the type, and from the first bytes where the type is missing, vague or wrong. */
export function kindOf(contentType: string | undefined, head: Buffer, encoding: string): BodyKind {
  const mediaType = mediaTypeOf(contentType);
  const stream = streamKindOf(contentType);
  if (stream) return stream;
  if (IMAGE_TYPE.test(mediaType) || IMAGE_START.test(head.toString('latin1', 0, 12))) return 'image';
  const text = new TextDecoder(encoding).decode(head);
  const claimsText = mediaType.startsWith('text/') || isJsonType(mediaType) || isXmlType(mediaType);
  if (claimsText ? text.includes('\0') : BINARY_TYPE.test(mediaType) || NOT_IN_TEXT.test(text)) return 'binary';
  if (mediaType === 'image/svg+xml') return 'svg';
  if (isJsonType(mediaType) || JSON_START.test(text)) return 'json';
  if (mediaType === 'text/html') return text.includes('<') ? 'html' : 'text';
  if (isXmlType(mediaType) || /^\s*<\?xml\s/.test(text)) return 'xml';
  return mediaType === '' && /^\s*<(!doctype\s+html|html[\s>])/i.test(text) ? 'html' : 'text';
}

export function formattedLayoutOf(kind: BodyKind): LayoutName {
  return FORMATTED[kind] ?? 'text';
}
