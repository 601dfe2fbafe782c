import type { RowIndex } from './row-index';
import type { Fold } from './rows';
import { TimeSlice } from './time-slice';

const MOST_OUTER_ITEMS = 20_000;

/** A line that holds another, or the line itself, and how many items come before it in its own container. */
interface Ancestor {
  readonly row: number;
  readonly position: number;
}

/**
 * What lies inside the line that a row belongs to; `lastRow` is the line's own last row if nothing does. Blocks that
 * are wholly inside are counted from their summaries. `undefined` if the end may be yet to come.
 */
export function foldAt(index: RowIndex, row: number, isFinal: boolean): Fold | undefined {
  const start = index.locate(row);
  const depth = start.block.depthOf(start.at);
  const first = index.blockOf(row);
  let items = 0;
  for (let number = first; number < index.summaries.length; number++) {
    const { firstRow, leastDepth, itemsAtLeastDepth } = index.summary(number);
    if (number > first && leastDepth > depth) {
      if (leastDepth === depth + 1) items += itemsAtLeastDepth;
      continue;
    }
    const block = index.load(number);
    for (let at = Math.max(0, row + 1 - firstRow); at < block.count; at++) {
      if (block.continues(at)) continue;
      const found = block.depthOf(at);
      if (found === depth + 1 && !block.closes(at)) items++;
      if (found > depth) continue;
      if (found === depth && block.closes(at)) return { row, lastRow: firstRow + at, items, closer: block.textOf(at) };
      return { row, lastRow: firstRow + at - 1, items, closer: '' };
    }
  }
  return isFinal ? { row, lastRow: index.rowCount - 1, items, closer: '' } : undefined;
}

/**
 * The item that a row belongs to and up to `levels` of the items around it, outermost first. A closing row belongs
 * to the item that it closes.
 */
export function ancestorsOf(index: RowIndex, row: number, levels: number): Ancestor[] {
  const start = index.locate(row);
  let depth = start.block.depthOf(start.at);
  const found: { row: number; position: number }[] = [];
  const last = index.blockOf(row);
  for (let number = last; number >= 0; number--) {
    const { firstRow, leastDepth, itemsAtLeastDepth } = index.summary(number);
    const inner = found.at(-1);
    if (number < last && leastDepth > depth) continue;
    if (number < last && inner && leastDepth === depth) {
      inner.position += itemsAtLeastDepth;
      continue;
    }
    const block = index.load(number);
    for (let at = Math.min(block.count - 1, row - firstRow); at >= 0; at--) {
      if (block.depthOf(at) > depth || block.continues(at) || block.closes(at)) continue;
      const current = found.at(-1);
      if (current && block.depthOf(at) === depth) current.position++;
      else if (found.length > levels) return found.reverse();
      else found.push({ row: firstRow + at, position: 0 });
      depth = block.depthOf(at);
    }
  }
  return found.reverse();
}

/** The folds of the items one level inside the root; where there are several roots, those of the roots. */
export async function outerFolds(index: RowIndex, isFinal: boolean): Promise<Fold[]> {
  const roots = await foldsBetween(index, 0, index.rowCount, isFinal);
  const [root] = roots;
  if (roots.length > 1) return roots;
  return foldsBetween(index, (root?.row ?? 0) + 1, root?.lastRow ?? index.rowCount, isFinal);
}

async function foldsBetween(index: RowIndex, first: number, end: number, isFinal: boolean): Promise<Fold[]> {
  const folds: Fold[] = [];
  const slice = new TimeSlice();
  for (let row = first, items = 0; row < end && items < MOST_OUTER_ITEMS; items++) {
    const { block, at } = index.locate(row);
    const isCut = at + 1 < block.rows.count && block.continues(at + 1);
    const fold = isCut ? { row, lastRow: row, items: 0, closer: '' } : foldAt(index, row, isFinal);
    if (!fold) break;
    if (fold.items > 0) folds.push(fold);
    row = fold.lastRow + 1;
    if (slice.isOver) await slice.pause();
  }
  return folds;
}
