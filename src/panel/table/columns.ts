/** In characters, with a cell's padding. */
const NARROWEST = 5;
const WIDEST = 42;
const PADDING = 2.5;
const NUMBER = /^[-+]?\d[\d.,]*(e[-+]?\d+)?%?$/i;
const WIDE_CHARACTER = /[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;

/** The widths of a table's columns, in characters. A column grows to fit the cells that it is shown, and never shrinks. */
export class Columns {
  private readonly widths: number[] = [];
  private readonly resized = new Set<number>();
  private readonly textual = new Set<number>();
  private readonly seen = new WeakSet<readonly string[]>();
  private edges: number[] | undefined;

  get count(): number {
    return this.widths.length;
  }

  fit(cells: readonly string[], isHeader: boolean): void {
    if (this.seen.has(cells)) return;
    this.seen.add(cells);
    for (const [column, cell] of cells.entries()) {
      if (!isHeader && cell !== '' && !NUMBER.test(cell)) this.textual.add(column);
      const width = Math.min(WIDEST, cell.slice(0, WIDEST).replace(WIDE_CHARACTER, '..').length + PADDING);
      if (!this.resized.has(column)) this.widths[column] = Math.max(NARROWEST, width, this.widths[column] ?? 0);
    }
    this.edges = undefined;
  }

  resize(column: number, width: number): void {
    this.resized.add(column);
    this.widths[column] = Math.max(NARROWEST, width);
    this.edges = undefined;
  }

  isNumeric(column: number): boolean {
    return !this.textual.has(column);
  }

  widthOf(column: number): number {
    return this.widths[column] ?? 0;
  }

  /** For a column after the last, the width of the table. */
  leftOf(column: number): number {
    if (!this.edges) {
      let edge = 0;
      this.edges = [0, ...this.widths.map((width) => (edge += width))];
    }
    return this.edges[Math.min(column, this.count)]!;
  }

  /** The nearest one, for a position outside the table. */
  at(position: number): number {
    let column = 0;
    while (column < this.count - 1 && this.leftOf(column + 1) <= position) column++;
    return column;
  }
}
