import { InputError } from '../errors';
import { formatBytes } from '../units';
import { withReadableEscapes } from './json-layout';
import { INSIDE_SHIFT } from './layout';
import type { RowIndex } from './row-index';
import { indentOf, type Place, type Range, type Row } from './rows';

export const LONGEST_COPY = 16_000_000;

export class TooLongToCopyError extends InputError {
  override readonly name = 'TooLongToCopyError';

  constructor() {
    super(`More than ${formatBytes(LONGEST_COPY)} cannot be copied. Save the body, or open it in an editor.`);
  }
}

/** Reads the text of rows, as they are shown. */
export class RowReader {
  constructor(
    readonly index: RowIndex,
    readonly readableEscapes = false,
  ) {}

  shown(text: string): string {
    return this.readableEscapes ? withReadableEscapes(text) : text;
  }

  rows(first: number, count: number): Row[] {
    const rows: Row[] = [];
    for (const row of this.from(first)) {
      const previous = rows.at(-1);
      if (previous && row.depth > previous.depth) rows[rows.length - 1] = { ...previous, opens: true };
      if (rows.length === count) break;
      rows.push(row);
    }
    return rows;
  }

  /** The offset of the character at a place, or of the row's last, in a layout that prints a row's bytes as they are. */
  offsetAt({ row, column }: Place): number {
    const [{ text, offset } = { text: '', offset: 0 }] = this.from(row);
    return (
      offset + Math.max(0, Math.min(Buffer.byteLength(text.slice(0, column)), Buffer.byteLength(text.trimEnd()) - 1))
    );
  }

  /** The text of a range with its indentation, less `outdent` levels. */
  text({ start, end }: Range, outdent = 0): string {
    const pieces: string[] = [];
    let length = 0;
    let number = start.row;
    for (const row of this.from(start.row)) {
      const indent = ' '.repeat(indentOf(Math.max(0, row.depth - outdent)));
      const isFirst = number === start.row;
      let piece = row.text.slice(isFirst ? start.column : 0, number === end.row ? end.column : undefined);
      if (!row.continues && !isFirst) piece = `\n${indent}${piece}`;
      else if (!row.continues && start.column === 0 && end.row > start.row) piece = indent + piece;
      pieces.push(piece);
      length += piece.length;
      if (length > LONGEST_COPY) throw new TooLongToCopyError();
      if (number++ >= end.row) break;
    }
    return pieces.join('');
  }

  /** Rows in order, none marked as opening. Nothing else may use the index between two of them. */
  *from(first: number): Generator<Row> {
    const { index } = this;
    if (first >= index.rowCount) return;
    for (let number = index.blockOf(first); number < index.summaries.length; number++) {
      const { firstRow, linesBefore } = index.summary(number);
      if (index.summaries[number + 1]?.firstRow === firstRow) continue;
      const block = index.load(number);
      let line = linesBefore;
      for (let at = 0; at < block.count; at++) {
        const continues = block.continues(at);
        if (!continues) line++;
        if (firstRow + at < first) continue;
        yield {
          text: this.shown(block.textOf(at)),
          depth: block.depthOf(at),
          line,
          continues,
          opens: false,
          inside: block.rows.flags[at]! >> INSIDE_SHIFT,
          offset: block.origin + block.rows.starts[at]!,
        };
      }
    }
  }
}
