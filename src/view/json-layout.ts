import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DELETE,
  LETTER_U,
  LINE_FEED,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from './ascii';
import {
  CLOSES,
  CONTINUES,
  INSIDE_SHIFT,
  mayCutBefore,
  ROW_BYTES,
  type Layout,
  type Output,
  type RowScanner,
  type RowTable,
} from './layout';
import { Inside } from './rows';

const IN_STRING = Inside.string << INSIDE_SHIFT;
const AFTER_BACKSLASH = 5;

/** What the next token does: stay on the row, start a row, or start one unless it closes an empty container. */
const SAME_ROW = 0;
const NEW_ROW = 1;
const FIRST_ITEM = 2;

/** Lays out valid JSON as `JSON.stringify(value, null, 2)` would, without ever reading a value. */
class JsonScanner implements RowScanner {
  private depth = 0;
  private next = NEW_ROW;
  private inString = false;
  /** The hex digits left in an escape, or `AFTER_BACKSLASH`. */
  private escape = 0;
  /** The bytes left before the row is due to be cut. */
  private room = 0;

  scan(bytes: Uint8Array, from: number, to: number, rows: RowTable): void {
    let { depth, next, inString, escape } = this;
    let cutAt = from + this.room;
    for (let at = from; at < to; at++) {
      let byte = bytes[at]!;
      if (escape > 0) {
        if (escape === AFTER_BACKSLASH && byte !== LETTER_U) escape = 0;
        else escape--;
      } else if (inString) {
        const last = Math.min(to - 1, cutAt);
        while (at < last && byte !== QUOTE && byte !== BACKSLASH) byte = bytes[++at]!;
        if (at >= cutAt && mayCutBefore(byte, at - cutAt)) {
          rows.add(at, depth, CONTINUES | IN_STRING);
          cutAt = at + ROW_BYTES;
        }
        if (byte === QUOTE) inString = false;
        else if (byte === BACKSLASH) escape = AFTER_BACKSLASH;
      } else if (byte <= SPACE || byte > DELETE) {
        if (byte === LINE_FEED && depth === 0) next = NEW_ROW;
      } else {
        const closes = byte === CLOSE_BRACE || byte === CLOSE_BRACKET;
        if (closes) depth--;
        if (closes ? next !== FIRST_ITEM : next !== SAME_ROW) {
          rows.add(at, depth, closes ? CLOSES : 0);
          cutAt = at + ROW_BYTES;
        } else if (at >= cutAt) {
          rows.add(at, depth, CONTINUES);
          cutAt = at + ROW_BYTES;
        }
        next = byte === COMMA ? NEW_ROW : SAME_ROW;
        if (byte === QUOTE) inString = true;
        else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
          depth++;
          next = FIRST_ITEM;
        }
      }
    }
    Object.assign(this, { depth, next, inString, escape, room: Math.max(cutAt - to, -ROW_BYTES) });
  }

  copy(): RowScanner {
    return Object.assign(new JsonScanner(), this);
  }
}

/** Outside strings, drops whitespace and a byte order mark, and puts a space after a colon. */
function print(bytes: Uint8Array, start: number, end: number, flags: number, output: Output): void {
  const target = output.bytes;
  let length = output.length;
  let inString = (flags & IN_STRING) !== 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (inString) {
      target[length++] = byte;
      if (byte === QUOTE) inString = false;
      else if (byte === BACKSLASH && at + 1 < end) target[length++] = bytes[++at]!;
    } else if (byte > SPACE && byte <= DELETE) {
      target[length++] = byte;
      if (byte === QUOTE) inString = true;
      else if (byte === COLON) target[length++] = SPACE;
    }
  }
  output.length = length;
}

export const jsonLayout: Layout = { scanner: () => new JsonScanner(), print, keepsWords: true };

const ESCAPE = /\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})|\\u([\da-f]{4})|\\./gi;
const STAYS_ESCAPED = /["\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u;

/** Turns `\u00e9` into `é`. The text stays the same JSON, and what would be invisible stays escaped. */
export function withReadableEscapes(text: string): string {
  if (!text.includes('\\u')) return text;
  return text.replace(ESCAPE, (escape, high?: string, low?: string, single?: string) => {
    const units = [high, low, single].filter((unit) => unit !== undefined).map((unit) => parseInt(unit, 16));
    const character = String.fromCharCode(...units);
    return character === '' || STAYS_ESCAPED.test(character) ? escape : character;
  });
}
