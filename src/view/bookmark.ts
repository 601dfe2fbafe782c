// A place in a body that can be found again in a body like it. Plain data, shared with the panel.
import type { Fold } from './rows';

/** One item among those of its container. */
export interface Step {
  readonly position: number;
  /** A hash of its key, tag or text: the panel stores it, and a body may hold secrets. */
  readonly label: number;
}

/** A row, by the items that lead to it from the root. */
export interface Landmark {
  readonly steps: readonly Step[];
  /** The row closes the last item; or else it is this many rows into the item's line. */
  readonly within: 'closer' | number;
}

export interface Bookmark {
  readonly top: Landmark;
  /** After "Fold all", which also folds the items that a new body adds. */
  readonly foldsAll: boolean;
  readonly closed: readonly Landmark[];
  /** The exceptions to `foldsAll`. */
  readonly opened: readonly Landmark[];
}

export interface FoundBookmark {
  readonly topRow: number;
  readonly folds: readonly Fold[];
  /** The rows that "Fold all" folds, if the bookmark has that. */
  readonly outerRows: readonly number[];
}
