import { CARRIAGE_RETURN, LINE_FEED } from './ascii';
import {
  CONTINUES,
  copyBytes,
  mayCutBefore,
  ROW_BYTES,
  type Layout,
  type Output,
  type RowScanner,
  type RowTable,
} from './layout';

/** A row for each line. LF, CRLF and CR all end one. */
class TextScanner implements RowScanner {
  private previous: number = LINE_FEED;
  private room = 0;

  scan(bytes: Uint8Array, from: number, to: number, rows: RowTable): void {
    let previous = this.previous;
    let cutAt = from + this.room;
    for (let at = from; at < to; at++) {
      const byte = bytes[at]!;
      if (previous === LINE_FEED || (previous === CARRIAGE_RETURN && byte !== LINE_FEED)) {
        rows.add(at, 0, 0);
        cutAt = at + ROW_BYTES;
      } else if (at >= cutAt && !endsLine(byte) && mayCutBefore(byte, at - cutAt)) {
        rows.add(at, 0, CONTINUES);
        cutAt = at + ROW_BYTES;
      }
      previous = byte;
    }
    this.previous = previous;
    this.room = cutAt - to;
  }

  copy(): RowScanner {
    return Object.assign(new TextScanner(), this);
  }
}

function endsLine(byte: number | undefined): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

function print(bytes: Uint8Array, start: number, end: number, _flags: number, output: Output): void {
  let last = end;
  while (last > start && endsLine(bytes[last - 1])) last--;
  copyBytes(bytes, start, last, output);
}

export const textLayout: Layout = { scanner: () => new TextScanner(), print, keepsWords: true };
