import type { Bookmark, FoundBookmark, Landmark, Step } from './bookmark';
import { ancestorsOf, foldAt, outerFolds } from './nesting';
import type { RowIndex } from './row-index';
import type { Fold } from './rows';
import { TimeSlice } from './time-slice';

const DEEPEST = 256;
/** How far among its siblings an item is looked for. */
const FURTHEST_MOVE = 500;
const KEY_OR_TAG = /^(?:"(?:[^"\\]|\\.)*":|<[^\s>]+)/;
const ABOVE_ROOTS = -1;

interface Item extends Step {
  readonly row: number;
}

interface Found {
  readonly row: number;
  /** False where the item is gone, and the row is only near to where it was. */
  readonly isExact: boolean;
}

export function landmarkOf(index: RowIndex, row: number): Landmark {
  const ancestors = ancestorsOf(index, row, DEEPEST);
  const steps = ancestors.map(({ row: first, position }) => {
    const { block, at } = index.locate(first);
    return { position, label: labelOf(block.textOf(at)) };
  });
  const { block, at } = index.locate(row);
  return { steps, within: block.closes(at) ? 'closer' : row - (ancestors.at(-1)?.row ?? row) };
}

/** `undefined` while a part of the body that could change the answer is yet to be indexed. */
export async function findBookmark(
  index: RowIndex,
  { top, foldsAll, closed, opened }: Bookmark,
  isFinal: boolean,
): Promise<FoundBookmark | undefined> {
  const found = rowOf(index, top, isFinal);
  if (!isFinal && (foldsAll || !found.isExact)) return undefined;
  const outer = foldsAll ? await outerFolds(index, isFinal) : [];
  const folds = new Map<number, Fold>(outer.map((fold) => [fold.row, fold]));
  const slice = new TimeSlice();
  for (const landmark of [...opened, ...closed]) {
    const { row, isExact } = rowOf(index, landmark, isFinal);
    const fold = isExact ? foldAt(index, row, isFinal) : undefined;
    if (!fold && !isFinal) return undefined;
    if (fold && opened.includes(landmark)) folds.delete(row);
    else if (fold && fold.items > 0) folds.set(row, fold);
    if (slice.isOver) await slice.pause();
  }
  return { topRow: found.row, folds: [...folds.values()], outerRows: outer.map(({ row }) => row) };
}

function rowOf(index: RowIndex, { steps, within }: Landmark, isFinal: boolean): Found {
  let row = ABOVE_ROOTS;
  for (const step of steps) {
    const distance = ({ position }: Item): number => Math.abs(position - step.position);
    const near = itemsIn(index, row, step.position - FURTHEST_MOVE, step.position + FURTHEST_MOVE);
    const isArriving = !isFinal && (near.at(-1)?.position ?? -1) < step.position;
    near.sort((a, b) => distance(a) - distance(b));
    const same = isArriving ? undefined : near.find(({ label }) => label === step.label);
    if (!same) return { row: near[0]?.row ?? lastRowOf(index, row), isExact: false };
    row = same.row;
  }
  if (row === ABOVE_ROOTS) return { row: 0, isExact: true };
  const fold = within === 0 ? undefined : foldAt(index, row, isFinal);
  const lastRow = fold?.lastRow ?? row;
  return { row: within === 'closer' ? lastRow : Math.min(row + within, lastRow), isExact: within === 0 || !!fold };
}

function lastRowOf(index: RowIndex, row: number): number {
  return Math.max(0, (row === ABOVE_ROOTS ? undefined : foldAt(index, row, true)?.lastRow) ?? index.rowCount - 1);
}

/** The items directly inside a line, between two positions. The blocks before them are counted from their summaries. */
function itemsIn(index: RowIndex, parent: number, from: number, to: number): Item[] {
  const start = parent === ABOVE_ROOTS ? undefined : index.locate(parent);
  const depth = start ? start.block.depthOf(start.at) + 1 : 0;
  const first = start ? index.blockOf(parent) : 0;
  const items: Item[] = [];
  for (let number = first, position = 0; number < index.summaries.length; number++) {
    const { firstRow, leastDepth, itemsAtLeastDepth } = index.summary(number);
    if (number > first && leastDepth > depth) continue;
    if (number > first && leastDepth === depth && position + itemsAtLeastDepth <= from) {
      position += itemsAtLeastDepth;
      continue;
    }
    const block = index.load(number);
    for (let at = Math.max(0, parent + 1 - firstRow); at < block.count; at++) {
      if (block.continues(at)) continue;
      if (block.depthOf(at) < depth || position > to) return items;
      if (block.depthOf(at) > depth || block.closes(at)) continue;
      if (position >= from) items.push({ row: firstRow + at, position, label: labelOf(block.textOf(at)) });
      position++;
    }
  }
  return items;
}

/** The value of a member or an element may change, and it is still the same one. */
function labelOf(text: string): number {
  const name = KEY_OR_TAG.exec(text)?.[0] ?? text.replace(/,$/, '');
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (Math.imul(hash, 31) + name.charCodeAt(at)) | 0;
  return hash;
}
