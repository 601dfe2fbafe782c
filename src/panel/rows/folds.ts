import type { Fold } from '../../view/rows';

interface PlacedFold extends Fold {
  readonly position: number;
}

/** The closed folds, and the mapping between rows and their positions among the rows that are left visible. */
export class Folds {
  private readonly closed = new Map<number, Fold>();
  /** The closed folds that are not inside another, in order, each with its position. */
  private outermost: PlacedFold[] = [];
  hiddenRows = 0;

  get all(): Fold[] {
    return [...this.closed.values()];
  }

  at(row: number): Fold | undefined {
    return this.closed.get(row);
  }

  close(folds: readonly Fold[]): void {
    for (const fold of folds) this.closed.set(fold.row, fold);
    this.rebuild();
  }

  open(which: (fold: Fold) => boolean): void {
    for (const fold of this.all) if (which(fold)) this.closed.delete(fold.row);
    this.rebuild();
  }

  rowAt(position: number): number {
    const fold = this.lastWhere((candidate) => candidate.position < position);
    return fold ? fold.lastRow + position - fold.position : position;
  }

  /** A hidden row has the position of the fold that hides it. */
  positionOf(row: number): number {
    const fold = this.lastWhere((candidate) => candidate.row < row);
    return fold ? fold.position + Math.max(0, row - fold.lastRow) : row;
  }

  private lastWhere(isBefore: (fold: PlacedFold) => boolean): PlacedFold | undefined {
    let low = 0;
    for (let high = this.outermost.length; low < high;) {
      const middle = (low + high) >> 1;
      if (isBefore(this.outermost[middle]!)) low = middle + 1;
      else high = middle;
    }
    return this.outermost[low - 1];
  }

  private rebuild(): void {
    this.outermost = [];
    this.hiddenRows = 0;
    for (const fold of this.all.sort((a, b) => a.row - b.row)) {
      if (fold.row <= (this.outermost.at(-1)?.lastRow ?? -1)) continue;
      this.outermost.push({ ...fold, position: fold.row - this.hiddenRows });
      this.hiddenRows += fold.lastRow - fold.row;
    }
  }
}
