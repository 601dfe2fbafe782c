import { PAGE_ROWS } from '../../view/protocol';
import type { Place } from '../../view/rows';
import { LONGEST_CELL } from '../../view/table/cells';
import type { Point } from '../controls/menu';
import type { RowsModel } from '../rows/rows-model';
import { Columns } from './columns';

/** The cells between two corners, both included. */
export interface Block {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** Rows as a grid. All are of one height, and the header lies over the topmost, which at first is the header itself. */
export class Table {
  readonly columns = new Columns();
  /** In pixels; guesses, until the table is measured. */
  characterWidth = 8;
  width = 800;
  /** Kept here, since the cache forgets the first page in a long scroll. */
  header: readonly string[] = [];

  constructor(readonly model: RowsModel) {}

  /** In characters. */
  get gutterWidth(): number {
    return Math.max(3, String(this.model.status.rowCount).length) + 2;
  }

  get cursor(): Place | undefined {
    const { cursor } = this.model;
    return cursor && this.nearest(cursor);
  }

  get selected(): Block | undefined {
    const { cursor } = this;
    if (!cursor) return undefined;
    const anchor = this.nearest(this.model.anchor);
    const [top, bottom] = [Math.min(anchor.row, cursor.row), Math.max(anchor.row, cursor.row)];
    return { top, bottom, left: Math.min(anchor.column, cursor.column), right: Math.max(anchor.column, cursor.column) };
  }

  /** The rows below the header that are on screen. */
  get visibleRows(): number[] {
    const { viewport, status } = this.model;
    const first = Math.floor(viewport.top) + 1;
    return sequence(first, Math.min(status.rowCount, first + viewport.linesPerScreen + 1));
  }

  get visibleColumns(): number[] {
    const { columns, characterWidth } = this;
    const left = this.model.viewport.left / characterWidth;
    const last = columns.at(left + this.width / characterWidth);
    return sequence(Math.max(0, columns.at(left) - 1), Math.min(columns.count, last + 2));
  }

  cellsOf(row: number): readonly string[] | undefined {
    return row === 0 ? this.header : this.model.cache.get(row)?.cells;
  }

  /** A cell that is one whole URL. */
  linkAt(place: Place | undefined): string | undefined {
    const text = (place && this.cellsOf(place.row)?.[place.column]) ?? '';
    return text.length <= LONGEST_CELL && /^https?:\/\/\S+$/i.test(text) ? text : undefined;
  }

  /** Fits the columns to the first page and to the rows on screen. */
  fit(): void {
    this.header = this.model.cache.get(0)?.cells ?? this.header;
    for (const row of [...sequence(0, PAGE_ROWS), ...this.visibleRows]) {
      const cells = this.cellsOf(row);
      if (cells) this.columns.fit(cells, row === 0);
    }
  }

  nearest({ row, column }: Place): Place {
    const within = (value: number, count: number): number => Math.max(0, Math.min(Math.floor(value), count - 1));
    return { row: within(row, this.model.status.rowCount), column: within(column, this.columns.count) };
  }

  cellAt(scroller: HTMLElement, { x, y }: Point): Place {
    const { top, lineHeight } = this.model.viewport;
    const box = scroller.getBoundingClientRect();
    const lines = (y - box.top) / lineHeight;
    const position = (x - box.left + scroller.scrollLeft) / this.characterWidth - this.gutterWidth;
    return this.nearest({ row: lines >= 0 && lines < 1 ? 0 : top + lines, column: this.columns.at(position) });
  }

  /** Scrolls no further than it takes to show a cell. */
  reveal(scroller: HTMLElement, { row, column }: Place): void {
    const { viewport } = this.model;
    const least = row + 1 - viewport.height / viewport.lineHeight;
    viewport.holdAt(Math.min(Math.max(viewport.top, least), row - 1));
    const left = this.columns.leftOf(column) * this.characterWidth;
    const right = (this.gutterWidth + this.columns.leftOf(column + 1)) * this.characterWidth;
    scroller.scrollLeft = Math.min(left, Math.max(scroller.scrollLeft, right - scroller.clientWidth));
    viewport.left = scroller.scrollLeft;
  }

  copy(): void {
    const { host, view, anchor, cursor } = this.model;
    if (!cursor) return;
    const range = this.model.selection ?? { start: anchor, end: cursor };
    host.post({ type: 'copyRange', view, range });
  }
}

function sequence(from: number, to: number): number[] {
  return Array.from({ length: Math.max(0, to - from) }, (_, index) => from + index);
}
