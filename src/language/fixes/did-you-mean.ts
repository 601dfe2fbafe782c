import type { Analysis } from '../analysis';
import { replace, type Fix } from './fix';

const MOST_SUGGESTIONS = 3;
const LONGEST_NAME = 100;

/** Replaces the text at the offset with each of the names that it most resembles. */
export function didYouMean(written: string, start: number, names: readonly string[], analysis: Analysis): Fix[] {
  if (written.length > LONGEST_NAME || !analysis.file.document.text.startsWith(written, start)) return [];
  const folded = fold(written);
  const farthest = Math.min(Math.max(1, Math.floor(folded.length / 3)), 3, folded.length - 1);
  return names
    .filter((name) => name !== written && Math.abs(fold(name).length - folded.length) <= farthest)
    .map((name) => ({ name, distance: distanceBetween(folded, fold(name)) }))
    .filter(({ distance }) => distance <= farthest)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ name }, index) => ({
      title: `Change to ${name}`,
      edits: [replace(analysis, { start, end: start + written.length }, name)],
      isPreferred: index === 0,
    }));
}

/** `base_url` and `baseUrl` are the same word. */
function fold(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}

/** How many characters must be added, dropped, changed or swapped with their neighbour. */
function distanceBetween(a: string, b: string): number {
  const table: number[][] = [];
  const at = (row: number, column: number): number => table[row]?.[column] ?? Infinity;
  for (let row = 0; row <= a.length; row++) {
    const cells = [row];
    table.push(cells);
    for (let column = 1; column <= b.length; column++) {
      const changed = at(row - 1, column - 1) + (a[row - 1] === b[column - 1] ? 0 : 1);
      const isSwap = a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      const swapped = isSwap ? at(row - 2, column - 2) + 1 : Infinity;
      cells.push(Math.min(changed, swapped, at(row - 1, column) + 1, at(row, column - 1) + 1));
    }
  }
  return at(a.length, b.length);
}
