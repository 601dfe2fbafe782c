import type { Bookmark, FoundBookmark, Landmark } from '../bookmark';
import { PAGE_ROWS, type ViewStatus } from '../protocol';
import { LONGEST_COPY, TooLongToCopyError } from '../row-reader';
import type { Match, Place, Range, Row } from '../rows';
import type { Search, Span } from '../search';
import { ServedView } from '../served-view';
import { LONGEST_CELL, MOST_COLUMNS } from './cells';
import { recordsFrom, rowOfRecord, type TableRecord } from './records';
import type { TableScanner } from './table-layout';

/** In characters. It limits what is drawn, not what is found or copied. */
const LONGEST_RECORD = 1_000_000;

/** A view of CSV in which a row is a record and a column a cell. */
export class ServedTable extends ServedView {
  override rows(first: number, count: number): Row[] {
    return this.records(first, Math.min(count, PAGE_ROWS)).map((record) => {
      const { number, offset } = record;
      const cells = shownCells(record);
      return { text: '', cells, depth: 0, line: number + 1, continues: false, opens: false, inside: 0, offset };
    });
  }

  /** One cell's own text, or a rectangle of cells as a spreadsheet pastes it. */
  override text({ start, end }: Range): string {
    const [left = 0, right = 0] = [start.column, end.column].map(Math.floor).sort((a, b) => a - b);
    const lines: string[] = [];
    let length = 0;
    for (const record of recordsFrom(this.body.index, start.row, LONGEST_COPY)) {
      const cells = record.cells.slice(left, right + 1);
      const isOneCell = start.row === end.row && left === right;
      lines.push(isOneCell ? (cells[0] ?? '') : cells.map(quotedForPasting).join('\t'));
      length += lines.at(-1)!.length + 1;
      if (record.isCut || length > LONGEST_COPY) throw new TooLongToCopyError();
      if (record.number >= end.row) break;
    }
    return lines.join('\n');
  }

  override async find(search: Search | undefined, from: Place, backwards: boolean): Promise<Match | undefined> {
    const match = await super.find(search, this.placeInRows(from, backwards), backwards);
    const [row] = match ? this.reader().rows(match.start.row, 1) : [];
    const [record] = row ? this.records(row.line - 1, 1) : [];
    if (!match || !record) return undefined;
    const inTable = (place: Place): Place => ({ row: record.number, column: record.columnAt(place) });
    return { ...match, start: inTable(match.start), end: inTable(match.end) };
  }

  override marks(first: number): Span[][] {
    const records = this.records(first, PAGE_ROWS);
    const marks: Span[][] = [];
    // The records between two that are cut are neighbours in the index too, and are searched together.
    while (records.length > 0) {
      const run = records.splice(0, records.findIndex(({ isCut }) => isCut) + 1 || records.length);
      const top = run[0]!.firstRow;
      const spans = this.finder?.marksOn(top, run.at(-1)!.firstRow + run.at(-1)!.rowCount - top) ?? [];
      marks.push(...run.map((record) => marksIn(record, spans.splice(0, record.rowCount))));
    }
    return marks;
  }

  override landmarks(rows: readonly number[]): Landmark[] {
    return rows.map((position) => ({ steps: [{ position, label: 0 }], within: 0 }));
  }

  override findBookmark({ top }: Bookmark): Promise<FoundBookmark | undefined> {
    const topRow = top.steps[0]?.position ?? 0;
    const isKnown = this.body.isFinal || topRow < this.body.index.lineCount;
    return Promise.resolve(isKnown ? { topRow, folds: [], outerRows: [] } : undefined);
  }

  protected override status(): ViewStatus {
    const status = super.status();
    const { index, extent } = this.body;
    const isUnclosed = status.isFinal && extent.state === 'whole' && (index.scanner as TableScanner).isInQuotes;
    const notice = isUnclosed ? 'A quote is never closed, so the last cell holds the rest of the body.' : undefined;
    return { ...status, rowCount: status.lineCount, notice: status.notice ?? notice };
  }

  private records(first: number, count: number): TableRecord[] {
    const records: TableRecord[] = [];
    for (const record of recordsFrom(this.body.index, first, LONGEST_RECORD)) if (records.push(record) >= count) break;
    return records;
  }

  /** The matches in what is not drawn of a record are passed as one. */
  private placeInRows({ row, column }: Place, backwards: boolean): Place {
    const [record] = this.records(row, 1);
    const lastDrawn =
      record && backwards && column === MOST_COLUMNS ? Math.min(record.cells.length, column) - 1 : column;
    return record?.placeAt(lastDrawn) ?? { row: rowOfRecord(this.body.index, row + 1), column: 0 };
  }
}

function shownCells(record: TableRecord): string[] {
  const { cells, isCut } = record;
  const shown = cells.slice(0, MOST_COLUMNS).map(shortened);
  if (isCut || cells.length > MOST_COLUMNS) shown.push('…');
  return shown;
}

function shortened(cell: string): string {
  return cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell;
}

function marksIn(record: TableRecord, rows: readonly Span[][]): Span[] {
  return rows.flatMap((spans, piece) => {
    const columnAt = (column: number): number => record.columnAt({ row: record.firstRow + piece, column });
    return spans.map(({ start, end }) => ({ start: columnAt(start), end: columnAt(end) }));
  });
}

function quotedForPasting(cell: string): string {
  return /^"|[\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
