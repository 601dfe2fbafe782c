import type { ComponentChild, JSX } from 'preact';
import type { Span } from '../../view/search';
import { offsetInCell } from '../../view/table/cells';
import { marksOf } from '../rows/colours';
import { withVisibleControls } from '../rows/row-line';
import type { Table } from './table';

/** Of the text before a match, when the cell is too narrow to show both. */
const LEAD = 6;

interface TableRowProps {
  table: Table;
  row: number;
  columns: readonly number[];
}

export function TableRow({ table, row, columns }: TableRowProps): JSX.Element {
  const { selected, cursor } = table;
  const cells = table.cellsOf(row);
  const isSelectedRow = selected !== undefined && row >= selected.top && row <= selected.bottom;
  const isOneCell = selected?.top === selected?.bottom && selected?.left === selected?.right;
  const offset = `${table.columns.leftOf(columns[0] ?? 0)}ch`;
  return (
    <div class={row % 2 === 0 ? 'record even' : 'record'} role="row" aria-rowindex={row + 1}>
      <span class="row-number" aria-hidden="true" data-label={row === 0 ? '' : row} />
      {columns.map((column, index) => {
        const isSelected = isSelectedRow && column >= selected.left && column <= selected.right;
        const text = cells?.[column];
        const names = [
          'cell',
          table.columns.isNumeric(column) && 'numeric',
          table.linkAt({ row, column }) && 'url',
          cells && text === undefined && 'missing',
          isSelected && !isOneCell && 'chosen',
          cursor?.row === row && cursor.column === column && 'cursor',
        ];
        return (
          <div
            key={column}
            id={`cell-${row}-${column}`}
            class={names.filter(Boolean).join(' ')}
            style={{ width: `${table.columns.widthOf(column)}ch`, marginLeft: index === 0 ? offset : 0 }}
            role={row === 0 && text?.trim() ? 'columnheader' : 'gridcell'}
            aria-colindex={column + 1}
            aria-selected={isSelected}
          >
            {text && piecesOf(table, row, column, text)}
            {row === 0 && <span class="resizer" data-resizes={column} />}
          </div>
        );
      })}
    </div>
  );
}

function piecesOf({ model, columns }: Table, row: number, column: number, text: string): ComponentChild[] {
  const isHere = (place: number): boolean => Math.floor(place) === column;
  const spans: readonly Span[] = model.highlight
    ? marksOf(text, model.highlight)
    : (model.marks?.get(row) ?? [])
        .filter(({ start }) => isHere(start))
        .map(({ start, end }) => ({ start: offsetInCell(start), end: offsetInCell(end) }));
  const found = model.match?.start;
  const current = found?.row === row && isHere(found.column) ? offsetInCell(found.column) : -1;
  const shown = withVisibleControls(text.replace(/\r?\n|\r/g, (end) => '↵'.padEnd(end.length, '\u200b')));
  const isHidden =
    current < text.length && current > columns.widthOf(column) - 2 * LEAD && text.length > columns.widthOf(column);
  let at = isHidden ? Math.max(0, current - LEAD) : 0;
  const pieces: ComponentChild[] = at > 0 ? ['…'] : [];
  for (const { start, end } of spans) {
    if (start < at) continue;
    const name = start <= current && current < end ? 'match found' : 'match';
    pieces.push(shown.slice(at, start), <span class={name}>{shown.slice(start, end)}</span>);
    at = end;
  }
  return [...pieces, shown.slice(at)];
}
