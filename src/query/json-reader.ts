import { formatBytes } from '../units';
import { MalformedDataError, PathError } from './errors';
import type { PathKey } from './format-path';

export type JsonType = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null';

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/**
 * Work on JSON that need not be in memory. It yields the range of bytes that it needs next, or nothing for a pause,
 * so the same code serves a caller that has the bytes at hand and one that must wait for them.
 */
export type Reading<T> = Generator<ByteRange | undefined, T, Buffer>;

/** The most that is read into memory as one value. */
export const LARGEST_VALUE = 64_000_000;

const WINDOW_BYTES = 256 * 1024;
const STEPS_BETWEEN_PAUSES = 10_000;
const END = -1;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

function isSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

export function typeStartingWith(byte: number): JsonType | undefined {
  if (byte === QUOTE) return 'string';
  if (byte === OPEN_OBJECT) return 'object';
  if (byte === OPEN_ARRAY) return 'array';
  if (byte === 0x2d || (byte >= 0x30 && byte <= 0x39)) return 'number';
  if (byte === 0x74 || byte === 0x66) return 'boolean';
  return byte === 0x6e ? 'null' : undefined;
}

export function stringOf(json: string): string {
  if (!json.includes('\\')) return json.slice(1, -1);
  try {
    return JSON.parse(json) as string;
  } catch {
    throw new MalformedDataError('The body is not valid JSON: a string has a bad escape.');
  }
}

/** A member or an element. Whoever learns its `end` notes it, which saves passing over the value again. */
export interface Child {
  readonly key: PathKey;
  readonly type: JsonType;
  readonly start: number;
  readonly parent: Child | undefined;
  end: number | undefined;
}

/** Moves about in UTF-8 JSON of any size through a small window. It checks only the structure that it walks. */
export class JsonReader {
  private window: Buffer = Buffer.alloc(0);
  private base = 0;
  private steps = 0;

  *root(): Reading<Child> {
    yield* this.load(0);
    const hasByteOrderMark = this.window[0] === 0xef && this.window[1] === 0xbb && this.window[2] === 0xbf;
    return this.valueAt(yield* this.skipSpace(hasByteOrderMark ? 3 : 0), '', undefined);
  }

  /** The child after `previous`, or the first. Notes the parent's end on reaching it. */
  *nextChild(parent: Child, previous?: Child): Reading<Child | undefined> {
    if (parent.type !== 'object' && parent.type !== 'array') return undefined;
    if (++this.steps % STEPS_BETWEEN_PAUSES === 0) yield;
    let at = previous ? (previous.end ?? (yield* this.endOf(previous))) : parent.start + 1;
    if (!this.isToken(at)) at = yield* this.skipSpace(at);
    if (this.byteAt(at) === (parent.type === 'array' ? CLOSE_ARRAY : CLOSE_OBJECT)) {
      parent.end = at + 1;
      return undefined;
    }
    if (previous) {
      this.expect(at++, COMMA);
      if (!this.isToken(at)) at = yield* this.skipSpace(at);
    }
    if (parent.type === 'array') return this.valueAt(at, previous ? Number(previous.key) + 1 : 0, parent);

    this.expect(at, QUOTE);
    const nameStart = at;
    at = this.plainStringEnd(at) ?? (yield* this.nestedEnd(at));
    const name = stringOf(this.textInWindow(nameStart, at) ?? (yield* this.text(nameStart, at)));
    if (!this.isToken(at)) at = yield* this.skipSpace(at);
    this.expect(at++, COLON);
    if (!this.isToken(at)) at = yield* this.skipSpace(at);
    return this.valueAt(at, name, parent);
  }

  *countChildren(parent: Child): Reading<number> {
    let count = 0;
    for (let child = yield* this.nextChild(parent); child; child = yield* this.nextChild(parent, child)) count++;
    return count;
  }

  *endOf(value: Child): Reading<number> {
    const isNested = value.type === 'object' || value.type === 'array' || value.type === 'string';
    return (value.end ??= yield* isNested ? this.nestedEnd(value.start) : this.wordEnd(value.start));
  }

  *jsonOf(value: Child): Reading<string> {
    return yield* this.text(value.start, yield* this.endOf(value));
  }

  *text(start: number, end: number): Reading<string> {
    checkValueSize(end - start);
    return this.textInWindow(start, end) ?? (yield { start, end }).toString();
  }

  private textInWindow(start: number, end: number): string | undefined {
    const isInside = start >= this.base && end <= this.base + this.window.length;
    return isInside ? this.window.toString('utf8', start - this.base, end - this.base) : undefined;
  }

  private valueAt(start: number, key: PathKey, parent: Child | undefined): Child {
    const type = typeStartingWith(this.byteAt(start));
    if (!type) throw this.unexpected(start);
    return { key, type, start, parent, end: type === 'string' ? this.plainStringEnd(start) : undefined };
  }

  /** The quick way past a short string without escapes. */
  private plainStringEnd(start: number): number | undefined {
    const { window, base } = this;
    const limit = Math.min(window.length, start - base + 200);
    for (let index = start - base + 1; index < limit && window[index] !== BACKSLASH; index++) {
      if (window[index] === QUOTE) return base + index + 1;
    }
    return undefined;
  }

  private *nestedEnd(start: number): Reading<number> {
    const scan = new NestingScan();
    for (let at = start; ; at = this.base + this.window.length) {
      if (this.byteAt(at) === END) yield* this.load(at);
      if (this.window.length === 0) throw this.unexpected(at);
      const end = scan.advance(this.window, at - this.base);
      if (end !== END) return this.base + end;
    }
  }

  private *wordEnd(start: number): Reading<number> {
    for (let at = start; ; at++) {
      if (this.byteAt(at) === END) yield* this.load(at);
      const byte = this.byteAt(at);
      if (byte === END || byte === COMMA || byte === CLOSE_ARRAY || byte === CLOSE_OBJECT || isSpace(byte)) return at;
    }
  }

  private *skipSpace(start: number): Reading<number> {
    for (let at = start; ; at++) {
      if (this.byteAt(at) === END) yield* this.load(at);
      if (!isSpace(this.byteAt(at))) return at;
    }
  }

  private *load(start: number): Reading<void> {
    this.window = yield { start, end: start + WINDOW_BYTES };
    this.base = start;
  }

  private isToken(offset: number): boolean {
    return this.byteAt(offset) > 0x20;
  }

  private byteAt(offset: number): number {
    const index = offset - this.base;
    return index >= 0 && index < this.window.length ? (this.window[index] as number) : END;
  }

  private expect(offset: number, byte: number): void {
    if (this.byteAt(offset) !== byte) throw this.unexpected(offset);
  }

  private unexpected(offset: number): MalformedDataError {
    const byte = this.byteAt(offset);
    const found = byte === END ? 'it ends early' : `unexpected ${JSON.stringify(String.fromCharCode(byte))}`;
    return new MalformedDataError(`The body is not valid JSON: ${found} at byte ${offset}.`);
  }
}

export function checkValueSize(bytes: number): void {
  if (bytes <= LARGEST_VALUE) return;
  const sizes = `${formatBytes(bytes)}, and the limit for one value is ${formatBytes(LARGEST_VALUE)}`;
  throw new PathError(`The selected value has ${sizes}. Select a smaller part.`);
}

/** Finds where a string, array or object ends, over as many pieces as it takes. */
class NestingScan {
  private depth = 0;
  private inString = false;
  /** 1 when the last piece ended on a backslash. */
  private overrun = 0;

  advance(bytes: Buffer, from: number): number {
    let { depth, inString } = this;
    let index = from + this.overrun;
    const length = bytes.length;
    while (index < length) {
      const byte = bytes[index++];
      if (inString) {
        if (byte === BACKSLASH) index++;
        else if (byte === QUOTE) {
          if (depth === 0) return index;
          inString = false;
        }
      } else if (byte === QUOTE) inString = true;
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) depth++;
      else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --depth === 0) return index;
    }
    this.depth = depth;
    this.inString = inString;
    this.overrun = index - length;
    return END;
  }
}
