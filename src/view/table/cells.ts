// How a table's places are written. Shared with the panel.
// A place's row is a record and its column a cell; the column's fraction is an offset into the cell's text.

export const DELIMITERS = [',', ';', '\t', '|'] as const;
export type Delimiter = (typeof DELIMITERS)[number];

export const MOST_COLUMNS = 16_384;
/** In characters. It limits what is drawn, not what is found or copied. */
export const LONGEST_CELL = 1000;

/** A power of two, so that the fraction is exact. */
const CELL_LENGTH = 2 ** 25;

export function columnOf(cell: number, offset: number): number {
  return cell + offset / CELL_LENGTH;
}

export function offsetInCell(column: number): number {
  return (column % 1) * CELL_LENGTH;
}
