import { LINE_FEED, SPACE } from './ascii';
import { CLOSES, CONTINUES, ROW_BYTES, ROW_SLACK, RowTable, type Layout, type Output, type RowScanner } from './layout';
import { indentOf } from './rows';

/** Fills `target` from `position` on. */
export type ReadBytes = (target: Uint8Array, position: number) => void;

/** Whatever a row holds beyond this is whitespace that is not shown. */
const LONGEST_ROW = ROW_BYTES + ROW_SLACK;
const LOOKAHEAD = 2 * LONGEST_ROW;

/** The bytes and rows of one block of a body. Its buffers are reused for the next block. */
export class Block {
  /** The rows that were found in the block itself. The table goes on with some of the next block's. */
  count = 0;
  readonly rows: RowTable;
  readonly bytes: Buffer;
  /** The place in the body of `bytes[0]`, and how much of `bytes` is filled. */
  origin = 0;
  length = 0;
  private readonly rowOutput: Output = { bytes: Buffer.allocUnsafe(2 * LONGEST_ROW), length: 0 };
  private blockOutput: Output = { bytes: Buffer.alloc(0), length: 0 };

  constructor(
    private readonly layout: Layout,
    blockBytes: number,
  ) {
    this.bytes = Buffer.allocUnsafe(ROW_SLACK + blockBytes + LOOKAHEAD);
    this.rows = new RowTable(this.bytes.length);
  }

  /** Reads, without scanning, every byte that the rows from `start` to `end` and the row after them can hold. */
  fill(read: ReadBytes, start: number, end: number, limit: number): Buffer {
    this.origin = Math.max(0, start - ROW_SLACK);
    this.length = Math.min(limit, end + LOOKAHEAD) - this.origin;
    const filled = this.bytes.subarray(0, this.length);
    read(filled, this.origin);
    return filled;
  }

  /** Scans from `start` to `end`, which takes the scanner there, and looks ahead as far as `limit` allows. */
  load(read: ReadBytes, scanner: RowScanner, start: number, end: number, limit: number): void {
    this.fill(read, start, end, limit);
    this.rows.count = 0;
    scanner.scan(this.bytes, start - this.origin, end - this.origin, this.rows);
    this.count = this.rows.count;
    scanner.copy().scan(this.bytes, end - this.origin, this.length, this.rows);
  }

  depthOf(row: number): number {
    return this.rows.depths[row]!;
  }

  continues(row: number): boolean {
    return (this.rows.flags[row]! & CONTINUES) !== 0;
  }

  closes(row: number): boolean {
    return (this.rows.flags[row]! & CLOSES) !== 0;
  }

  textOf(row: number): string {
    this.rowOutput.length = 0;
    this.printRow(row, this.rowOutput);
    return this.rowOutput.bytes.toString('utf8', 0, this.rowOutput.length);
  }

  /** The block's rows, with a line feed before each that starts a line. Valid until the next call. */
  print(indents: boolean): Buffer {
    this.blockOutput.length = 0;
    for (let row = 0; row < this.count; row++) {
      const output = this.outputWithRoom();
      if (!this.continues(row)) {
        const target = output.bytes;
        let length = output.length;
        target[length++] = LINE_FEED;
        for (let left = indents ? indentOf(this.depthOf(row)) : 0; left > 0; left--) target[length++] = SPACE;
        output.length = length;
      }
      this.printRow(row, output);
    }
    return this.blockOutput.bytes.subarray(0, this.blockOutput.length);
  }

  private printRow(row: number, output: Output): void {
    const { starts, flags, count } = this.rows;
    const start = starts[row]!;
    const end = Math.min(row + 1 < count ? starts[row + 1]! : this.length, start + LONGEST_ROW);
    this.layout.print(this.bytes, start, end, flags[row]!, output);
  }

  private outputWithRoom(): Output {
    const { bytes, length } = this.blockOutput;
    const needed = length + 3 * LONGEST_ROW;
    if (needed > bytes.length) {
      this.blockOutput = { bytes: Buffer.allocUnsafe(2 * needed), length };
      bytes.copy(this.blockOutput.bytes, 0, 0, length);
    }
    return this.blockOutput;
  }
}
