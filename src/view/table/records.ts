import type { RowIndex } from '../row-index';
import { RowReader } from '../row-reader';
import type { Place } from '../rows';
import { columnOf, MOST_COLUMNS, offsetInCell } from './cells';
import { cellsOf } from './table-layout';

/** One record, as the rows of the index hold it. It translates between their places and the table's. */
export class TableRecord {
  text = '';
  /** The record goes on beyond `text`. */
  isCut = false;
  private readonly rowStarts: number[] = [];
  private cellStarts: number[] | undefined;

  constructor(
    readonly number: number,
    readonly firstRow: number,
    readonly offset: number,
  ) {}

  get cells(): string[] {
    return cellsOf(this.text);
  }

  get rowCount(): number {
    return this.rowStarts.length;
  }

  add(piece: string): void {
    this.rowStarts.push(this.text.length);
    this.text += piece;
  }

  /** What lies beyond the text that was read, or the columns that are shown, is in the column after them. */
  columnAt({ row, column }: Place): number {
    const piece = row - this.firstRow;
    if (piece >= this.rowCount) return MOST_COLUMNS;
    const offset = Math.min(this.rowStarts[piece]! + column, this.rowStarts[piece + 1] ?? this.text.length);
    const cell = lastAtMost(this.starts(), offset);
    return Math.min(MOST_COLUMNS, columnOf(cell, offset - this.starts()[cell]!));
  }

  /** `undefined` for a column beyond the record. */
  placeAt(column: number): Place | undefined {
    const start = column < MOST_COLUMNS ? this.starts()[Math.floor(column)] : undefined;
    if (start === undefined) return undefined;
    const offset = start + offsetInCell(column);
    const piece = lastAtMost(this.rowStarts, offset);
    return { row: this.firstRow + piece, column: offset - this.rowStarts[piece]! };
  }

  private starts(): number[] {
    return (this.cellStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)]);
  }
}

/** Records in order, each read up to about `longest` characters. Nothing else may use the index between two of them. */
export function* recordsFrom(index: RowIndex, first: number, longest: number): Generator<TableRecord> {
  for (let number = first; number < index.lineCount;) {
    let record: TableRecord | undefined;
    let row = rowOfRecord(index, number);
    for (const { text, continues, offset } of new RowReader(index).from(row)) {
      if (record && !continues) yield record;
      if (!record || !continues) record = new TableRecord(number++, row, offset);
      record.isCut = record.text.length > longest;
      if (record.isCut) break;
      record.add(text);
      row++;
    }
    if (!record) return;
    yield record;
  }
}

/** The row of the index at which a record starts; the count of rows for one beyond the last. */
export function rowOfRecord(index: RowIndex, record: number): number {
  if (record >= index.lineCount) return index.rowCount;
  const number = index.blockOf(record, 'linesBefore');
  const { firstRow, linesBefore } = index.summary(number);
  const block = index.load(number);
  let at = 0;
  for (let left = record - linesBefore; block.continues(at) || left-- > 0;) at++;
  return firstRow + at;
}

function lastAtMost(sorted: readonly number[], value: number): number {
  let low = 0;
  for (let high = sorted.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle]! <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
