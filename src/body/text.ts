import { TextDecoder } from 'node:util';
import { charsetOf, isXmlType, mediaTypeOf } from '../headers';

/** How many of a body's first bytes can declare its encoding. */
export const DECLARATION_BYTES = 1024;

const XML_DECLARATION = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/;
const HTML_DECLARATION = /<meta[^>]*charset\s*=\s*["']?([\w.:-]+)/i;

/**
 * The standard name of a body's encoding, such as `utf-8` or `euc-kr`, from its first bytes. A byte order mark wins,
 * then the Content-Type, then an XML or HTML declaration. An unknown or missing charset is UTF-8.
 */
export function encodingOf(head: Buffer, contentType: string | undefined): string {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return 'utf-8';
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const declared = standardName(charsetOf(contentType));
  if (declared) return declared;
  const inText = standardName(declarationIn(contentType)?.exec(head.toString('latin1', 0, DECLARATION_BYTES))?.[1]);
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  return inText && !inText.startsWith('utf-16') ? inText : 'utf-8';
}

/** Without the byte order mark. Invalid bytes become U+FFFD. */
export function decodeText(bytes: Buffer, contentType: string | undefined): string {
  const encoding = encodingOf(bytes, contentType);
  const decoder = new TextDecoder(encoding);
  // Unless it streams, Node reads windows-1252 as Latin-1 in some releases, which loses € and curly quotes.
  return encoding === 'utf-8' ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** A body as valid UTF-8 without a byte order mark. No character is split between two chunks. */
export async function* utf8Chunks(
  chunks: AsyncIterable<Buffer>,
  contentType: string | undefined,
): AsyncGenerator<Buffer> {
  const headLength = declarationIn(contentType) && !charsetOf(contentType) ? DECLARATION_BYTES : 3;
  let head = Buffer.alloc(0);
  let decoder: TextDecoder | undefined;
  for await (let chunk of chunks) {
    if (!decoder) {
      chunk = head = Buffer.concat([head, chunk]);
      if (head.length < headLength) continue;
      decoder = new TextDecoder(encodingOf(head, contentType));
    }
    const text = decoder.decode(chunk, { stream: true });
    if (text) yield Buffer.from(text);
  }
  const rest = decoder ? decoder.decode() : decodeText(head, contentType);
  if (rest) yield Buffer.from(rest);
}

function declarationIn(contentType: string | undefined): RegExp | undefined {
  const mediaType = mediaTypeOf(contentType);
  if (mediaType === 'text/html') return HTML_DECLARATION;
  return isXmlType(mediaType) ? XML_DECLARATION : undefined;
}

function standardName(label: string | undefined): string | undefined {
  if (label === undefined || label === 'utf-8') return label;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}
