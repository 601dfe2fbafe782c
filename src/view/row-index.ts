import { Block, type ReadBytes } from './block';
import { CLOSES, CONTINUES, type Layout, type RowScanner } from './layout';

const BLOCK_BYTES = 64 * 1024;

/** All that is remembered of a block: enough to scan it again, and to fold or count across it unread. */
interface BlockSummary {
  /** As it stood at the block's first byte. */
  readonly scanner: RowScanner;
  readonly firstRow: number;
  readonly linesBefore: number;
  /** The least depth at which a line starts, and how many lines of that depth start an item. */
  readonly leastDepth: number;
  readonly itemsAtLeastDepth: number;
}

/** A sparse index of the rows of a body that may still be growing. It takes about 200 bytes for each block. */
export class RowIndex {
  /** The last may be short, and is then scanned again when more has arrived. */
  readonly summaries: BlockSummary[] = [];
  indexedBytes = 0;
  rowCount = 0;
  lineCount = 0;
  /** As it stands after the last byte that is indexed. */
  scanner: RowScanner;
  private readonly block: Block;
  private loaded: number | undefined;

  constructor(
    readonly layout: Layout,
    private readonly read: ReadBytes,
    readonly blockBytes = BLOCK_BYTES,
  ) {
    this.scanner = layout.scanner();
    this.block = new Block(layout, blockBytes);
  }

  /** Indexes one more block of a body that has `size` bytes by now, and returns the bytes that are new. */
  extend(size: number): Buffer {
    const known = this.indexedBytes;
    const short = known % this.blockBytes > 0 ? this.summaries.pop() : undefined;
    if (short) Object.assign(this, { scanner: short.scanner, rowCount: short.firstRow, lineCount: short.linesBefore });
    const start = this.summaries.length * this.blockBytes;
    const scanner = this.scanner.copy();
    this.indexedBytes = Math.min(size, start + this.blockBytes);
    this.block.load(this.read, this.scanner, start, this.indexedBytes, size);
    this.loaded = this.summaries.length;
    this.summarize(scanner);
    return this.block.bytes.subarray(known - this.block.origin, this.indexedBytes - this.block.origin);
  }

  /** The block is valid until the index next reads. */
  load(number: number): Block {
    if (this.loaded !== number) {
      const start = number * this.blockBytes;
      const end = Math.min(this.indexedBytes, start + this.blockBytes);
      this.loaded = undefined;
      this.block.load(this.read, this.summary(number).scanner.copy(), start, end, this.indexedBytes);
      this.loaded = number;
    }
    return this.block;
  }

  /** The bytes of a block and a little on each side. Valid as long as a loaded block is. */
  bytesAround(number: number): Buffer {
    this.loaded = undefined;
    return this.block.fill(this.read, number * this.blockBytes, (number + 1) * this.blockBytes, this.indexedBytes);
  }

  summary(number: number): BlockSummary {
    const summary = this.summaries[number];
    if (!summary) throw new RangeError(`Block ${number} has not been indexed.`);
    return summary;
  }

  /** The number of the block that holds a row, or the start of a line. */
  blockOf(row: number, countedBy: 'firstRow' | 'linesBefore' = 'firstRow'): number {
    let low = 0;
    let high = this.summaries.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.summary(middle)[countedBy] <= row) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** A row's block, and its place among that block's rows. */
  locate(row: number): { block: Block; at: number } {
    const number = this.blockOf(row);
    return { block: this.load(number), at: row - this.summary(number).firstRow };
  }

  private summarize(scanner: RowScanner): void {
    const { count, rows } = this.block;
    let lines = 0;
    let leastDepth = 0x3fffffff;
    let itemsAtLeastDepth = 0;
    for (let row = 0; row < count; row++) {
      const flags = rows.flags[row]!;
      if (flags & CONTINUES) continue;
      lines++;
      const depth = rows.depths[row]!;
      if (depth < leastDepth) {
        leastDepth = depth;
        itemsAtLeastDepth = 0;
      }
      if (depth === leastDepth && !(flags & CLOSES)) itemsAtLeastDepth++;
    }
    const { rowCount: firstRow, lineCount: linesBefore } = this;
    this.summaries.push({ scanner, firstRow, linesBefore, leastDepth, itemsAtLeastDepth });
    this.rowCount += count;
    this.lineCount += lines;
  }
}
