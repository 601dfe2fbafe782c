// Node reads and writes a header's bytes as Latin-1 characters. Reqline's headers are text, and travel as UTF-8.
import { isUtf8 } from 'node:buffer';
import type { Header } from '../headers';

const NON_ASCII = /[\x80-\uffff]/;

export function toWire(text: string): string {
  return NON_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/** Bytes that are not UTF-8 stay Latin-1. */
export function fromWire(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : text;
}

/** From Node's flat list of names and values. */
export function headersFromWire(raw: readonly string[]): Header[] {
  const headers = [];
  for (let index = 0; index < raw.length; index += 2) {
    headers.push({ name: raw[index] ?? '', value: fromWire(raw[index + 1] ?? '') });
  }
  return headers;
}
