import { DELETE, DOT, SPACE } from './ascii';
import type { Layout, Output, RowScanner, RowTable } from './layout';

const BYTES_PER_ROW = 16;
const DIGITS = Buffer.from('0123456789abcdef');

class HexScanner implements RowScanner {
  private room = 0;

  scan(_bytes: Uint8Array, from: number, to: number, rows: RowTable): void {
    let at = from + this.room;
    for (; at < to; at += BYTES_PER_ROW) rows.add(at, 0, 0);
    this.room = at - to;
  }

  copy(): RowScanner {
    return Object.assign(new HexScanner(), this);
  }
}

/** Two groups of eight bytes in hex, then the same bytes as ASCII. */
function print(bytes: Uint8Array, start: number, end: number, _flags: number, output: Output): void {
  const target = output.bytes;
  let length = output.length;
  for (let column = 0; column < BYTES_PER_ROW; column++) {
    const byte = start + column < end ? bytes[start + column] : undefined;
    target[length++] = byte === undefined ? SPACE : DIGITS[byte >> 4]!;
    target[length++] = byte === undefined ? SPACE : DIGITS[byte & 15]!;
    target[length++] = SPACE;
    if (column % 8 === 7) target[length++] = SPACE;
  }
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    target[length++] = byte >= SPACE && byte < DELETE ? byte : DOT;
  }
  output.length = length;
}

export const hexLayout: Layout = { scanner: () => new HexScanner(), print, keepsWords: false };
