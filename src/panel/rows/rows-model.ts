import type { BodyKind } from '../../view/body-kind';
import type { ViewStatus } from '../../view/protocol';
import { comparePlaces, type Fold, type Place, type Range } from '../../view/rows';
import { patternOf, type Search } from '../../view/search';
import type { TimedRow } from '../body-state';
import type { Host } from '../host';
import type { ValueAction } from '../messages';
import type { Mark } from './colours';
import { Folds } from './folds';
import { PlaceKeeper } from './place-keeper';
import { RowCache } from './row-cache';
import { Viewport } from './viewport';

export const START: Place = { row: 0, column: 0 };
/** A column past the end of any row. Infinity would not survive the way to the host. */
export const ROW_END = 1 << 20;

/** The state of one view of rows: what is loaded, folded, on screen and selected. */
export class RowsModel {
  readonly folds = new Folds();
  readonly cache: RowCache<TimedRow>;
  readonly viewport: Viewport;
  readonly place: PlaceKeeper;
  /** Absent until the user puts it somewhere. */
  cursor: Place | undefined;
  anchor = START;
  /** What to mark in the rows on screen: plain text, or else the matches of a regular expression. */
  highlight: RegExp | undefined;
  marks: RowCache<Mark[]> | undefined;
  /** The match that was last gone to. */
  match: Range | undefined;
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
    this.place = new PlaceKeeper(this, followsEnd);
  }

  get visibleCount(): number {
    return this.status.rowCount - this.folds.hiddenRows;
  }

  /** Whether a row has a value that can be copied, captured and asserted. */
  get hasValues(): boolean {
    return this.status.layout === 'json' || this.status.layout === 'xml';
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

  /** Called after each drawing. */
  remember(): void {
    this.place.update();
  }

  /** A regular expression may be slow, so the worker tells where it matches. */
  mark(search: Search | null): void {
    const fetch = async (first: number): Promise<Mark[][]> =>
      (await this.host.ask('marks', this.view, first)).map((spans) =>
        spans.map((span) => ({ ...span, name: 'match' })),
      );
    this.highlight = search && !search.isRegex ? patternOf(search) : undefined;
    this.marks = search?.isRegex ? new RowCache(fetch, () => this.onChange()) : undefined;
    this.onChange();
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
    const unfolds = this.folds.hiddenRows > 0;
    const outer = unfolds ? [] : await this.host.ask('outerFolds', this.view).catch(() => []);
    this.place.outerRows = outer.map(({ row }) => row);
    if (unfolds) this.refold(() => this.folds.open(() => true));
    else this.close(outer);
  }

  /** The selection; without one, the value or the row at the cursor. */
  copy(): void {
    const { selection, cursor } = this;
    if (selection) this.copyRange(selection);
    else if (this.hasValues) this.act('copyValue');
    else if (cursor) this.copyRange({ start: { ...cursor, column: 0 }, end: { ...cursor, column: ROW_END } });
  }

  copyAll(): void {
    this.copyRange({ start: START, end: this.end });
  }

  act(action: ValueAction): void {
    this.host.post({ type: 'value', view: this.view, ...(this.cursor ?? START), action });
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
