import { isJsonType, isXmlType, mediaTypeOf } from '../headers';
import { type StreamKind, streamKindOf } from '../body/stream-kind';
import type { CodeLanguage } from './code/tokens';
import { JsonValidator } from './json-validator';
import type { LayoutName } from './rows';
import { signatureOf } from './signatures';

type TextKind = CodeLanguage | 'csv' | 'tsv' | 'text';
type BinaryKind = 'image' | 'audio' | 'video' | 'pdf' | 'binary';
export type BodyKind = StreamKind | 'json' | 'xml' | 'html' | 'svg' | TextKind | BinaryKind;

const IMAGE_TYPE = /^image\/(a?png|jpe?g|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon)$/;
const MEDIA_TYPE = /^(audio|video)\//;
/** Playlists, error messages and TypeScript are served under the types of media too. */
const PLAINLY_TEXT = /^(?:[^\p{Cc}\ufffd]|[\t\r\n]){16,}\ufffd?$/u;
const BINARY_TYPE = /^font\/|^application\/(zip|gzip|wasm|(x-)?protobuf)$/;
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
  audio: 'hex',
  video: 'hex',
  pdf: 'hex',
  binary: 'hex',
};

const TEXT_KINDS: readonly { kind: TextKind; type: RegExp; name: RegExp }[] = [
  { kind: 'yaml', type: /[/+](x-|vnd\.)?ya?ml$|\/vnd\.oai\.openapi$/, name: /\.ya?ml$/i },
  { kind: 'javascript', type: /\/(x-)?(java|ecma)script$/, name: /\.[cm]?js$/i },
  { kind: 'css', type: /^text\/css$/, name: /\.css$/i },
  { kind: 'csv', type: /[/+](x-)?(csv|comma-separated-values)$/, name: /\.csv$/i },
  { kind: 'tsv', type: /\/(tsv|tab-separated-values)$/, name: /\.tsv$/i },
];

/** From the type, and from the first bytes where the type is missing, vague or wrong. */
export function kindOf(contentType: string | undefined, head: Buffer, encoding: string): BodyKind {
  const mediaType = mediaTypeOf(contentType);
  const stream = streamKindOf(contentType);
  if (stream) return stream;
  const signed = signatureOf(head)?.kind;
  // The containers of video also hold sound alone.
  if (signed) return signed === 'video' && mediaType.startsWith('audio/') ? 'audio' : signed;
  if (IMAGE_TYPE.test(mediaType)) return 'image';
  const text = new TextDecoder(encoding).decode(head);
  const media = MEDIA_TYPE.exec(mediaType)?.[1] as 'audio' | 'video' | undefined;
  if (media && !JSON_START.test(text) && !PLAINLY_TEXT.test(text)) return media;
  if (mediaType === 'application/pdf' && text.includes('%PDF-')) return 'pdf';
  const claimsText = mediaType.startsWith('text/') || isJsonType(mediaType) || isXmlType(mediaType);
  if (claimsText ? text.includes('\0') : BINARY_TYPE.test(mediaType) || NOT_IN_TEXT.test(text)) return 'binary';
  if (mediaType === 'image/svg+xml') return 'svg';
  const declared = TEXT_KINDS.find(({ type }) => type.test(mediaType))?.kind;
  // Code and CSV can start as JSON does, and JSON is served under their types too.
  if (isJsonType(mediaType) || (JSON_START.test(text) && (!declared || staysJson(text)))) return 'json';
  if (mediaType === 'text/html') return text.includes('<') ? 'html' : 'text';
  if (isXmlType(mediaType) || /^\s*<\?xml\s/.test(text)) return 'xml';
  if (mediaType === '' && /^\s*<(!doctype\s+html|html[\s>])/i.test(text)) return 'html';
  return declared ?? 'text';
}

function staysJson(head: string): boolean {
  const bytes = new TextEncoder().encode(head);
  return new JsonValidator(false).accept(bytes, 0, bytes.length);
}

/** For text whose type says no more than that. */
export function kindOfName(fileName: string): BodyKind {
  return TEXT_KINDS.find(({ name }) => name.test(fileName))?.kind ?? 'text';
}

export function isBinary(kind: BodyKind): boolean {
  return FORMATTED[kind] === 'hex';
}

export function isCode(kind: BodyKind): kind is CodeLanguage {
  return kind === 'yaml' || kind === 'javascript' || kind === 'css';
}

export function formattedLayoutOf(kind: BodyKind): LayoutName {
  return FORMATTED[kind] ?? 'text';
}
