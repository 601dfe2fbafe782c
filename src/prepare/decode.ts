import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { EncodingError } from './errors';

const REPLACEMENT = '\ufffd';

/** Reads UTF-8 and UTF-16, with or without a byte-order mark. Any other bytes are refused, never guessed at. */
export function decodeFile(bytes: Buffer, file: string): string {
  const encoding = encodingOfFile(bytes, file);
  if (encoding !== 'utf-8') return decodeAs(bytes, encoding, file);
  if (!isUtf8(bytes)) throw invalidBytes(bytes, 'utf-8', file);
  const text = bytes.toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/** What the first bytes say. */
export function encodingOfFile(bytes: Buffer, file: string): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (isUtf32(bytes))
    throw new EncodingError(`${path.basename(file)} is UTF-32. Save it as UTF-8.`, { location: { file, line: 1 } });
  return utf16Order(bytes) ?? 'utf-8';
}

/** For `<@latin1 file`: Node's names for encodings, and the labels that browsers know. */
export function decodeAs(bytes: Buffer, encoding: string, file: string): string {
  const label = encoding.toLowerCase().replace(/^(?:utf16le|ucs-?2)$/, 'utf-16le');
  if (['latin1', 'binary', 'base64', 'base64url', 'hex'].includes(label))
    return bytes.toString(label as BufferEncoding);
  try {
    return new TextDecoder(label, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) throw new EncodingError(`"${encoding}" is not an encoding that Reqline knows.`);
    throw invalidBytes(bytes, label, file);
  }
}

function isUtf32(bytes: Buffer): boolean {
  return bytes.length >= 4 && (bytes.readUInt32LE(0) === 0xfeff || bytes.readUInt32BE(0) === 0xfeff);
}

function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes.length < 2) return undefined;
  if (bytes.readUInt16LE(0) === 0xfeff || (bytes[0] !== 0 && bytes[1] === 0)) return 'utf-16le';
  if (bytes.readUInt16BE(0) === 0xfeff || (bytes[0] === 0 && bytes[1] !== 0)) return 'utf-16be';
  return undefined;
}

function invalidBytes(bytes: Buffer, label: string, file: string): EncodingError {
  const lenient = new TextDecoder(label).decode(bytes);
  const line = lenient.slice(0, Math.max(lenient.indexOf(REPLACEMENT), 0)).split(/\r\n?|\n/).length;
  const guess = label === 'utf-8' ? 'It was probably saved in a legacy code page, such as Windows-1252. ' : '';
  const message = `Line ${line} of ${path.basename(file)} has bytes that are not valid ${label.toUpperCase()}. ${guess}Save the file with the encoding UTF-8.`;
  return new EncodingError(message, { location: { file, line } });
}
