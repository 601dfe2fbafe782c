import type { Encoded } from '../sandbox/signatures';
import { callHost } from './host';
import { textOf } from './log';

export function isBytes(value: unknown): value is ArrayBuffer | ArrayBufferView {
  return value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

export function viewOf(bytes: ArrayBuffer | ArrayBufferView): Uint8Array {
  return bytes instanceof ArrayBuffer
    ? new Uint8Array(bytes)
    : new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function toHex(bytes: ArrayBuffer | ArrayBufferView): string {
  return Array.from(viewOf(bytes), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function fromHex(hex: string): Uint8Array {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** A missing secret or text would otherwise be signed as the word "null". */
export function encoded(value: unknown, encoding = 'utf8'): Encoded {
  if (value === null || value === undefined) throw new TypeError(`a text is needed, but the value is ${value}`);
  return isBytes(value) ? { text: toHex(value), encoding: 'hex' } : { text: textOf(value), encoding };
}

export function utf8Of(text = ''): Uint8Array {
  return fromHex(callHost('recode', encoded(text), 'hex'));
}

export class TextEncoder {
  readonly encode = utf8Of;
}

export class TextDecoder {
  decode(bytes: ArrayBuffer | ArrayBufferView): string {
    return callHost('recode', encoded(bytes), 'utf8');
  }
}
