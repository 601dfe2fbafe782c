import type { JSX } from 'preact';
import type { Place } from '../../view/rows';
import { hasCommandKey } from '../controls/command-key';
import { below, type Point } from '../controls/menu';
import { hintAtLink, isOnLink } from '../rows/input';
import { trackDrag } from '../rows/pointer';
import { ROW_END, START } from '../rows/rows-model';
import type { Table } from './table';

export function tableInput(table: Table, openMenu: (at: Point) => void): JSX.DOMAttributes<HTMLDivElement> {
  const { model } = table;
  return {
    onKeyDown(event) {
      if (!handleKey(table, event)) return;
      event.preventDefault();
      event.stopPropagation();
    },
    onCopy(event) {
      event.preventDefault();
      table.copy();
    },
    onMouseDown(event) {
      const scroller = event.currentTarget;
      if (event.target === scroller && event.offsetY >= scroller.clientHeight) return;
      event.preventDefault();
      scroller.focus();
      const cell = table.cellAt(scroller, event);
      const resized = (event.target as HTMLElement).dataset.resizes;
      if (event.button === 2 && !isSelected(table, cell)) model.select(cell, cell);
      if (event.button !== 0) return;
      const link = hasCommandKey(event) && isOnLink(event) ? table.linkAt(cell) : undefined;
      if (resized !== undefined) startResizing(table, Number(resized), event);
      else if (link === undefined) startSelecting(table, scroller, event);
      else if (event.detail <= 1) model.host.follow(link);
    },
    onPointerMove(event) {
      hintAtLink(event);
      if (event.pointerType !== 'touch') return;
      model.viewport.scrollBy(-event.movementY);
      model.onChange();
    },
    onContextMenu(event) {
      event.preventDefault();
      const current = event.button === 2 ? undefined : event.currentTarget.querySelector('.cursor');
      openMenu(current ? below(current) : { x: event.x, y: event.y });
    },
  };
}

function isSelected({ selected }: Table, { row, column }: Place): boolean {
  return (
    !!selected && row >= selected.top && row <= selected.bottom && column >= selected.left && column <= selected.right
  );
}

function startResizing({ columns, characterWidth, model }: Table, column: number, { x: from }: Point): void {
  const width = columns.widthOf(column);
  trackDrag(({ x }) => {
    columns.resize(column, width + (x - from) / characterWidth);
    model.onChange();
  });
}

/** A row's number selects the whole row. */
function startSelecting(table: Table, scroller: HTMLElement, event: MouseEvent): void {
  const { model } = table;
  const takesRows = (event.target as Element).closest('.row-number') !== null;
  const cellAt = (point: Point): Place => ({ ...table.cellAt(scroller, point), ...(takesRows && { column: 0 }) });
  const start = event.shiftKey && model.cursor ? model.anchor : cellAt(event);
  const anchor = takesRows ? { row: start.row, column: ROW_END } : start;
  model.select(anchor, cellAt(event));
  trackDrag((moved) => {
    const cell = cellAt(moved);
    model.revealsCursor = cell.row > 0;
    model.select(anchor, cell);
  });
}

/** A spreadsheet's keys. Returns whether the key was one of them. */
function handleKey(table: Table, event: KeyboardEvent): boolean {
  const { model, cursor } = table;
  const command = hasCommandKey(event);
  if (event.altKey) return false;
  const step = stepOf(event.key, command, model.viewport.linesPerScreen - 1);
  const link = command && event.key === 'Enter' && !event.repeat ? table.linkAt(cursor) : undefined;
  if (link !== undefined) model.host.follow(link);
  else if (step) {
    const from = cursor ?? { row: Math.ceil(model.viewport.top), column: 0 };
    const target = table.nearest({ row: from.row + step.row, column: from.column + step.column });
    model.revealsCursor = true;
    model.select(event.shiftKey && cursor ? model.anchor : target, target);
  } else if (command && !event.shiftKey && event.key === 'a') model.select(START, model.end);
  else if (command && !event.shiftKey && event.key === 'c') table.copy();
  else if (event.key === 'Escape' && model.selection && cursor) model.select(cursor, cursor);
  else return false;
  return true;
}

function stepOf(key: string, command: boolean, page: number): Place | undefined {
  const far = command ? Infinity : 1;
  const steps: Record<string, [number, number] | undefined> = {
    ArrowUp: [-far, 0],
    ArrowDown: [far, 0],
    ArrowLeft: [0, -far],
    ArrowRight: [0, far],
    Home: [command ? -Infinity : 0, -Infinity],
    End: [command ? Infinity : 0, Infinity],
    // With the command key these switch editors.
    PageUp: command ? undefined : [-page, 0],
    PageDown: command ? undefined : [page, 0],
  };
  const step = steps[key];
  return step && { row: step[0], column: step[1] };
}
