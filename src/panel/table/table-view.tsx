import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useReducer, useRef, useState } from 'preact/hooks';
import { PAGE_ROWS } from '../../view/protocol';
import { Banner } from '../banners';
import { ActionButtons, linkActions, type Action } from '../controls/actions';
import { IconButton } from '../controls/icon';
import { Menu, type MenuItem, type Point } from '../controls/menu';
import { scrollWithWheel } from '../rows/input';
import { START, type RowsModel } from '../rows/rows-model';
import { Scrollbar } from '../rows/scrollbar';
import { Table } from './table';
import { tableInput } from './table-input';
import { TableRow } from './table-row';

/** Draws the cells that are on screen, and no others. */
export function TableView({ model }: { model: RowsModel }): JSX.Element {
  const table = useMemo(() => new Table(model), [model]);
  const scroller = useRef<HTMLDivElement>(null);
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const [menuAt, setMenuAt] = useState<Point>();
  model.onChange = redraw;
  table.fit();
  const { viewport, cache, status } = model;
  const { visibleRows: rows, visibleColumns: columns, cursor } = table;

  useLayoutEffect(() => {
    const ahead = viewport.top > 0 ? [viewport.top + PAGE_ROWS, viewport.top - PAGE_ROWS / 2] : [];
    for (const pages of [cache, model.marks]) pages?.load([0, ...rows, ...ahead], status);
    if (arrange(table, scroller.current!)) redraw();
    model.remember();
  });
  useEffect(() => {
    const observer = new ResizeObserver(() => redraw());
    for (const element of [scroller.current!, scroller.current!.firstElementChild!]) observer.observe(element);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (scroller.current!.scrollLeft !== viewport.left) scroller.current!.scrollLeft = viewport.left;
  }, [model, viewport.left]);
  const onScroll = (): void => {
    viewport.left = scroller.current?.scrollLeft ?? 0;
    redraw();
  };

  const link = table.linkAt(cursor);
  const actions = link === undefined ? [] : linkActions(model.host, link);
  const menuItems: MenuItem[] = [
    { label: 'Copy', disabled: !cursor, run: () => table.copy() },
    { label: 'Select all', run: () => model.select(START, model.end) },
    ...actions,
  ];
  const isCursorDrawn = cursor && (cursor.row === 0 || rows.includes(cursor.row)) && columns.includes(cursor.column);
  const width = `${table.gutterWidth + table.columns.leftOf(Infinity)}ch`;
  return (
    <>
      {cache.failure && (
        <Banner icon="error" tone="error">
          {cache.failure}
        </Banner>
      )}
      <div class="rows" onWheel={(event) => scrollWithWheel(model, scroller.current!, event)}>
        <div
          ref={scroller}
          class="scroller table"
          style={{ '--gutter': `${table.gutterWidth}ch`, '--table-width': width }}
          role="grid"
          aria-label="Response table"
          aria-readonly="true"
          aria-multiselectable="true"
          aria-rowcount={status.rowCount}
          aria-colcount={table.columns.count}
          aria-busy={!status.isFinal}
          aria-activedescendant={isCursorDrawn ? `cell-${cursor.row}-${cursor.column}` : undefined}
          tabIndex={0}
          onScroll={onScroll}
          {...tableInput(table, setMenuAt)}
        >
          <div class="table-head" role="rowgroup">
            <TableRow table={table} row={0} columns={columns} />
          </div>
          {rows.length > 0 && (
            <div
              class={model.place.isBlank ? 'table-body blank' : 'table-body'}
              role="rowgroup"
              style={{ top: -Math.round((viewport.top % 1) * viewport.lineHeight) }}
            >
              {rows.map((row) => (
                <TableRow key={row} table={table} row={row} columns={columns} />
              ))}
            </div>
          )}
        </div>
        <Scrollbar model={model} />
      </div>
      <CellBar table={table} actions={actions} />
      {menuAt && <Menu at={menuAt} items={menuItems} onClose={() => setMenuAt(undefined)} />}
    </>
  );
}

/** After each drawing: measures, and scrolls to the cursor. Returns whether to draw again. */
function arrange(table: Table, scroller: HTMLElement): boolean {
  const { model } = table;
  const { viewport } = model;
  if (scroller.clientHeight === 0) return false;
  const measures = (): string =>
    [viewport.top, viewport.left, viewport.height, viewport.lineHeight, table.width, table.characterWidth].join();
  const before = measures();
  viewport.height = scroller.clientHeight;
  viewport.lineHeight = parseFloat(getComputedStyle(scroller).lineHeight);
  viewport.heights = new Map(table.visibleRows.map((row) => [row, viewport.lineHeight]));
  table.width = scroller.clientWidth;
  const head = scroller.firstElementChild!.firstElementChild!.getBoundingClientRect();
  table.characterWidth = head.width / (table.gutterWidth + table.columns.leftOf(Infinity));
  if (model.revealsCursor && table.cursor) {
    table.reveal(scroller, table.cursor);
    // The cursor's row may have more columns than those that were drawn so far.
    model.revealsCursor = table.cellsOf(table.cursor.row) === undefined;
  }
  return measures() !== before;
}

/** The whole text of the cell at the cursor; without a cursor, the size of the table. */
function CellBar({ table, actions }: { table: Table; actions: readonly Action[] }): JSX.Element {
  const { cursor, header, columns, model } = table;
  const count = (amount: number, noun: string): string =>
    `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
  return (
    <div class="cell-bar" role="group" aria-label="Selected cell">
      {cursor && (
        <p tabIndex={0}>
          <span class="quiet">{header[cursor.column] || `Column ${cursor.column + 1}`}</span>{' '}
          <code>{table.cellsOf(cursor.row)?.[cursor.column]}</code>
        </p>
      )}
      <span class="quiet">
        {count(model.status.rowCount - 1, 'row')}, {count(columns.count, 'column')}
      </span>
      <ActionButtons actions={actions} />
      <IconButton icon="copy" label="Copy cells" disabled={!cursor} onClick={() => table.copy()} />
    </div>
  );
}
