import type { BodyKind } from '../../view/body-kind';
import type { ViewStatus } from '../../view/protocol';
import { comparePlaces, type Fold, type Place, type Range } from '../../view/rows';
import type { Host } from '../host';
import type { ValueAction } from '../messages';
import { Folds } from './folds';
import { RowCache } from './row-cache';
import { Viewport } from './viewport';

export const START: Place = { row: 0, column: 0 };
/** A column past the end of any row. Infinity would not survive the way to the host. */
export const ROW_END = 1 << 20;

/** The state of one view of rows: what is loaded, folded, on screen and selected. */
export class RowsModel {
  readonly folds = new Folds();
  readonly cache: RowCache;
  readonly viewport: Viewport;
  /** Absent until the user puts it somewhere. */
  cursor: Place | undefined;
  anchor = START;
  /** What to mark in the rows on screen. */
  highlight: RegExp | undefined;
  /** The next drawing that has the cursor's row scrolls to the cursor. */
  revealsCursor = false;
  onChange: () => void = () => undefined;

  constructor(
    readonly host: Host,
    readonly view: number,
    readonly kind: BodyKind,
    public status: ViewStatus,
    followsEnd: boolean,
  ) {
    this.viewport = new Viewport(() => this.visibleCount, followsEnd);
    this.cache = new RowCache(
      (first) => host.ask('rows', view, first),
      () => this.onChange(),
    );
    if (status.head) this.cache.put(0, status.head, status);
    const { rows } = host.remembered;
    if (rows?.view === view && rows.layout === status.layout) {
      this.folds.close(rows.folds);
      if (!followsEnd) this.viewport.holdAt(rows.top);
    }
  }

  get visibleCount(): number {
    return this.status.rowCount - this.folds.hiddenRows;
  }

  get end(): Place {
    return { row: Math.max(0, this.status.rowCount - 1), column: ROW_END };
  }

  get selection(): Range | undefined {
    const { anchor, cursor = anchor } = this;
    const order = comparePlaces(anchor, cursor);
    if (order === 0) return undefined;
    return order < 0 ? { start: anchor, end: cursor } : { start: cursor, end: anchor };
  }

  update(status: ViewStatus): void {
    if (status !== this.status && status.head) this.cache.put(0, status.head, status);
    this.status = status;
  }

  remember(): void {
    const { view, status, viewport, folds } = this;
    this.host.remember({ rows: { view, layout: status.layout, top: viewport.top, folds: folds.all } });
  }

  select(anchor: Place, cursor: Place): void {
    this.anchor = anchor;
    this.cursor = cursor;
    this.onChange();
  }

  /** Selects, unfolds what hides the cursor, and scrolls to it. */
  goTo(anchor: Place, cursor: Place): void {
    const { folds, viewport } = this;
    if (folds.rowAt(folds.positionOf(cursor.row)) !== cursor.row) {
      this.refold(() => folds.open((fold) => fold.row < cursor.row && cursor.row <= fold.lastRow));
    }
    const position = folds.positionOf(cursor.row);
    if (cursor.row === this.end.row && cursor.column === ROW_END) viewport.scrollTo(Infinity);
    else if (viewport.heights.has(position)) viewport.holdAt(viewport.top);
    else viewport.holdAt(position - Math.floor(viewport.linesPerScreen / 3));
    this.revealsCursor = true;
    this.select(anchor, cursor);
  }

  async toggleFold(row: number): Promise<void> {
    if (this.folds.at(row)) return this.refold(() => this.folds.open((fold) => fold.row === row));
    if (!this.cache.get(row)?.opens) return;
    const fold = await this.host.ask('fold', this.view, row).catch(() => undefined);
    if (fold) this.close([fold]);
  }

  async toggleAllFolds(): Promise<void> {
    if (this.folds.hiddenRows > 0) this.refold(() => this.folds.open(() => true));
    else this.close(await this.host.ask('outerFolds', this.view).catch(() => []));
  }

  /** The selection; without one, the value or the row at the cursor. */
  copy(): void {
    const { selection, cursor } = this;
    if (selection) this.copyRange(selection);
    else if (this.status.layout === 'json') this.act('copyValue');
    else if (cursor) this.copyRange({ start: { ...cursor, column: 0 }, end: { ...cursor, column: ROW_END } });
  }

  copyAll(): void {
    this.copyRange({ start: START, end: this.end });
  }

  act(action: ValueAction): void {
    this.host.post({ type: 'value', view: this.view, row: this.cursor?.row ?? 0, action });
  }

  private copyRange(range: Range): void {
    this.host.post({ type: 'copyRange', view: this.view, range });
  }

  private close(closing: readonly Fold[]): void {
    const { folds, cursor } = this;
    this.refold(() => folds.close(closing));
    const row = cursor && folds.rowAt(folds.positionOf(cursor.row));
    if (row !== undefined && row !== cursor?.row) this.select({ row, column: 0 }, { row, column: 0 });
  }

  /** Changes the folds and keeps the top row where it is. */
  private refold(change: () => void): void {
    const { top } = this.viewport;
    const topRow = this.folds.rowAt(Math.floor(top));
    change();
    this.viewport.heights.clear();
    this.viewport.holdAt(this.folds.positionOf(topRow) + (top % 1));
    this.onChange();
  }
}
