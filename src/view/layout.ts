/** A line is cut into rows of about this many bytes, so that no row is costly to read, post or draw. */
export const ROW_BYTES = 2048;

/** How far a cut may be put off, to keep a character, an escape or a tag's name in one piece. */
export const ROW_SLACK = 64;

/** The row is a further piece of the line before it. */
export const CONTINUES = 1;
/** The row ends what a row of the same depth opened. */
export const CLOSES = 2;
/** The remaining bits of a row's flags hold one of `Inside`. */
export const INSIDE_SHIFT = 2;

/** Where the rows of a stretch of bytes start. Reused from one stretch to the next. */
export class RowTable {
  count = 0;
  readonly starts: Int32Array;
  readonly depths: Int32Array;
  readonly flags: Uint8Array;

  constructor(capacity: number) {
    this.starts = new Int32Array(capacity);
    this.depths = new Int32Array(capacity);
    this.flags = new Uint8Array(capacity);
  }

  add(start: number, depth: number, flags: number): void {
    const row = this.count++;
    this.starts[row] = start;
    this.depths[row] = depth;
    this.flags[row] = flags;
  }
}

/**
 * Finds where rows start. Its state is small, and the same however the bytes before were divided, so a copy is a
 * point from which reading can resume. A row may be reported up to `ROW_SLACK` bytes after its start.
 */
export interface RowScanner {
  scan(bytes: Uint8Array, from: number, to: number, rows: RowTable): void;
  copy(): RowScanner;
}

/** UTF-8 text under construction. */
export interface Output {
  readonly bytes: Buffer;
  length: number;
}

export interface Layout {
  scanner(): RowScanner;
  /** Appends a row as it is shown, without indentation. */
  print(bytes: Uint8Array, start: number, end: number, flags: number, output: Output): void;
  /** Whether each word that is shown is also in the bytes, so that a search can skip a block unprinted. */
  readonly keepsWords: boolean;
}

/** Whether a row that is `overdue` bytes past its length can end before this byte without splitting a character. */
export function mayCutBefore(byte: number, overdue: number): boolean {
  return (byte & 0xc0) !== 0x80 || overdue >= 8;
}

export function copyBytes(bytes: Uint8Array, start: number, end: number, output: Output): void {
  const target = output.bytes;
  let length = output.length;
  for (let at = start; at < end; at++) target[length++] = bytes[at]!;
  output.length = length;
}
