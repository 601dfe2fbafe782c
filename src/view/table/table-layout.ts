import { CARRIAGE_RETURN, LINE_FEED, QUOTE } from '../ascii';
import {
  CONTINUES,
  INSIDE_SHIFT,
  mayCutBefore,
  ROW_BYTES,
  type Layout,
  type Output,
  type RowScanner,
  type RowTable,
} from '../layout';
import type { Delimiter } from './cells';

/** What is no part of the first record: a byte order mark, and the line in which Excel is told the delimiter. */
const PREAMBLE = /^(?:\xef\xbb\xbf)?(?:sep=[,;\t|](?:\r\n?|\n))?/;
const LONGEST_PREAMBLE = 10;
/** A byte that is never UTF-8, and so is read as U+FFFD. */
const NO_CHARACTER = 0xff;

/** Where in a cell a byte stands. A quote has a meaning only in a cell that starts with one. */
const CELL_START = 0;
const PLAIN = 1;
const QUOTED = 2;
const AFTER_QUOTE = 3;

function stateAfter(state: number, byte: number, delimiter: number): number {
  if (state === QUOTED) return byte === QUOTE ? AFTER_QUOTE : QUOTED;
  if (byte === delimiter || byte === LINE_FEED || byte === CARRIAGE_RETURN) return CELL_START;
  return byte === QUOTE && state !== PLAIN ? QUOTED : PLAIN;
}

function preambleLength(head: readonly number[] | Uint8Array): number {
  return PREAMBLE.exec(String.fromCharCode(...head))![0].length;
}

/** A line for each record, whatever line ends its quoted cells hold. */
export class TableScanner implements RowScanner {
  private state = CELL_START;
  /** The line end that has just ended a record, or 0. */
  private ending: number = LINE_FEED;
  /** The first bytes, as far as they could be a preamble. */
  private head: readonly number[] = [];
  private room = 0;

  constructor(private readonly delimiter: number) {}

  get isInQuotes(): boolean {
    return this.state === QUOTED;
  }

  scan(bytes: Uint8Array, from: number, to: number, rows: RowTable): void {
    const { delimiter } = this;
    let { state, ending, head } = this;
    let cutAt = from + this.room;
    for (let at = from; at < to; at++) {
      const byte = bytes[at]!;
      const ends = state !== QUOTED && (byte === LINE_FEED || byte === CARRIAGE_RETURN);
      if (ending === LINE_FEED || (ending === CARRIAGE_RETURN && byte !== LINE_FEED)) {
        rows.add(at, 0, 0);
        cutAt = at + ROW_BYTES;
      } else if (at >= cutAt && !ends && mayCutBefore(byte, at - cutAt)) {
        rows.add(at, 0, CONTINUES | (state << INSIDE_SHIFT));
        cutAt = at + ROW_BYTES;
      }
      ending = ends ? byte : 0;
      state = stateAfter(state, byte, delimiter);
      if (head.length < LONGEST_PREAMBLE && preambleLength((head = [...head, byte])) === head.length) {
        state = CELL_START;
        ending = 0;
      }
    }
    Object.assign(this, { state, ending, head, room: cutAt - to });
  }

  copy(): RowScanner {
    return Object.assign(new TableScanner(this.delimiter), this);
  }
}

/** Prints each cell's own text on a line, so that a search sees cells. A line feed inside a cell becomes NUL. */
export function tableLayout(separator: Delimiter): Layout {
  const delimiter = separator.charCodeAt(0);
  const print = (bytes: Uint8Array, start: number, end: number, flags: number, output: Output): void => {
    const target = output.bytes;
    let { length } = output;
    let state = flags >> INSIDE_SHIFT;
    const skipped = start === 0 && flags === 0 ? preambleLength(bytes.subarray(0, Math.min(end, LONGEST_PREAMBLE))) : 0;
    // A record that only looks like a preamble has nothing after it.
    for (let at = skipped < end ? start + skipped : start; at < end; at++) {
      const byte = bytes[at]!;
      const before = state;
      state = stateAfter(state, byte, delimiter);
      if (state === CELL_START && byte !== delimiter) break;
      if (state === CELL_START) target[length++] = LINE_FEED;
      else if (state === AFTER_QUOTE || (state === QUOTED && before === CELL_START)) continue;
      else target[length++] = byte === LINE_FEED ? 0 : byte || NO_CHARACTER;
    }
    output.length = length;
  };
  return { scanner: () => new TableScanner(delimiter), print, keepsWords: true };
}

export function cellsOf(printed: string): string[] {
  return printed.split('\n').map((cell) => cell.replaceAll('\0', '\n'));
}
