import type { Landmark } from '../../view/bookmark';
import type { ViewStatus } from '../../view/protocol';
import type { Host } from '../host';
import type { Places, RowsPlace } from '../places';
import type { Folds } from './folds';
import type { Viewport } from './viewport';

/** Of the folds that were opened or closed one by one. */
const MOST_KEPT_FOLDS = 500;
/** How long the rows stay blank for their place, so that they do not show at the top first. */
const BLANK_MS = 400;

interface Rows {
  readonly host: Host;
  readonly view: number;
  readonly status: ViewStatus;
  readonly folds: Folds;
  readonly viewport: Viewport;
  onChange(): void;
}

/**
 * Carries the scroll position and the folds over to the next body. They are kept by keys and positions, since row
 * numbers mean nothing once a line is added. Only the user's own moves are kept, so an error page between two
 * responses loses nothing.
 */
export class PlaceKeeper {
  isBlank = false;
  /** The rows that "Fold all" has folded. */
  outerRows: readonly number[] = [];
  private readonly slot: ReturnType<Places['ofRows']>;
  private readonly foldLandmarks = new Map<number, Landmark>();
  private wanted: RowsPlace | undefined;
  private triedFor: ViewStatus | undefined;
  private kept = { moves: 0, left: 0 };
  private isAsking = false;

  constructor(
    private readonly rows: Rows,
    followsEnd: boolean,
  ) {
    this.slot = rows.host.places.ofRows(rows.status.layout);
    this.wanted = followsEnd ? undefined : this.slot.place;
    this.isBlank = this.wanted !== undefined;
    if (this.isBlank) setTimeout(() => this.unblank(), BLANK_MS);
  }

  /** Called after each drawing. It asks one question at a time, so that a fast scroll queues nothing. */
  update(): void {
    const { viewport, status } = this.rows;
    if (viewport.moves > 0) this.wanted = undefined;
    const hasMoved = viewport.moves !== this.kept.moves || viewport.left !== this.kept.left;
    if (this.isAsking || !(this.wanted ? status !== this.triedFor : hasMoved)) return;
    this.isAsking = true;
    (this.wanted ? this.restore(this.wanted) : this.keep()).then(
      () => {
        this.isAsking = false;
        this.update();
      },
      // The view is gone.
      () => this.unblank(),
    );
  }

  private async restore({ bookmark, fraction, left }: RowsPlace): Promise<void> {
    const { host, view, folds, viewport } = this.rows;
    this.triedFor = this.rows.status;
    const found = await host.ask('findBookmark', view, bookmark);
    // The worker may know of rows that the last status does not count yet.
    const lastRow = found?.folds.reduce((last, fold) => Math.max(last, fold.lastRow), found.topRow) ?? Infinity;
    if (!found || lastRow >= this.rows.status.rowCount || viewport.moves > 0) return;
    folds.close(found.folds);
    viewport.heights.clear();
    viewport.holdAt(folds.positionOf(found.topRow) + fraction);
    viewport.left = left;
    this.outerRows = found.outerRows;
    this.kept = { moves: viewport.moves, left };
    this.unblank();
  }

  private async keep(): Promise<void> {
    const { host, view, folds, viewport } = this.rows;
    const { foldLandmarks: known, outerRows } = this;
    const { top, left, moves } = viewport;
    this.kept = { moves, left };
    const outer = new Set(outerRows);
    const closed = folds.all.flatMap(({ row }) => (outer.has(row) ? [] : row)).slice(-MOST_KEPT_FOLDS);
    const opened = outerRows.filter((row) => !folds.at(row)).slice(-MOST_KEPT_FOLDS);
    const unknown = [...closed, ...opened].filter((row) => !known.has(row));
    const [atTop, ...others] = await host.ask('landmarks', view, [folds.rowAt(Math.floor(top)), ...unknown]);
    others.forEach((landmark, index) => known.set(unknown[index]!, landmark));
    const landmarksOf = (rows: number[]): Landmark[] => rows.flatMap((row) => known.get(row) ?? []);
    const folding = { foldsAll: outer.size > 0, closed: landmarksOf(closed), opened: landmarksOf(opened) };
    if (atTop) this.slot.set({ bookmark: { top: atTop, ...folding }, fraction: top % 1, left });
  }

  private unblank(): void {
    this.isBlank = false;
    this.rows.onChange();
  }
}
