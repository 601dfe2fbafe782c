import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useReducer, useRef, useState } from 'preact/hooks';
import { PAGE_ROWS } from '../../view/protocol';
import type { Range } from '../../view/rows';
import { Banner } from '../banners';
import { Menu, type MenuItem, type Point } from '../controls/menu';
import { arrangeRows } from './geometry';
import { inputHandlers, scrollWithWheel } from './input';
import { RowLine } from './row-line';
import { ROW_END, START, type RowsModel } from './rows-model';
import { Scrollbar } from './scrollbar';
import { useValueActions, ValueBar } from './value-bar';

/** Rows drawn beyond each edge, so that their heights are known before they scroll in. */
const OVERSCAN = 6;
const REMEMBER_AFTER_MS = 200;

/** Draws the rows that are on screen, and no others. */
export function RowsView({ model, wraps }: { model: RowsModel; wraps: boolean }): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const [menuAt, setMenuAt] = useState<Point>();
  model.onChange = redraw;
  const { viewport, folds, cache, status, cursor, selection } = model;
  const first = Math.max(0, Math.floor(viewport.top) - OVERSCAN);
  const end = Math.min(model.visibleCount, Math.ceil(viewport.top) + viewport.linesPerScreen + OVERSCAN);
  const numbers = Array.from({ length: end - first }, (_, index) => folds.rowAt(first + index));
  const { value, actions } = useValueActions(model);

  useLayoutEffect(() => {
    const ahead = [(numbers.at(-1) ?? 0) + PAGE_ROWS / 2, (numbers[0] ?? 0) - PAGE_ROWS / 2];
    cache.load([...numbers, ...(viewport.top > 0 ? ahead : [])], status);
    if (arrangeRows(model, scroller.current!, first)) redraw();
    const timer = setTimeout(() => model.remember(), REMEMBER_AFTER_MS);
    return () => clearTimeout(timer);
  });
  useLayoutEffect(() => scroller.current?.scrollTo(0, 0), [model, wraps]);
  useEffect(() => {
    const observer = new ResizeObserver(() => redraw());
    observer.observe(scroller.current!);
    return () => observer.disconnect();
  }, []);

  const menuItems: MenuItem[] = [
    { label: 'Copy', disabled: !selection, run: () => model.copy() },
    { label: 'Select all', run: () => model.select(START, model.end) },
    ...actions,
  ];
  const digits = status.layout === 'hex' ? 8 : Math.max(3, String(status.lineCount).length);
  return (
    <>
      {cache.failure && (
        <Banner icon="error" tone="error">
          {cache.failure}
        </Banner>
      )}
      <div
        class="rows"
        style={{ '--digits': digits }}
        onWheel={(event) => scrollWithWheel(model, scroller.current!, event)}
      >
        <div
          ref={scroller}
          class={`scroller ${status.layout === 'hex' ? 'hex' : wraps ? 'wraps' : ''}`}
          role="tree"
          aria-label="Response body"
          aria-busy={!status.isFinal}
          aria-activedescendant={cursor && numbers.includes(cursor.row) ? `row-${cursor.row}` : undefined}
          tabIndex={0}
          {...inputHandlers(model, setMenuAt)}
        >
          <div class="content">
            {numbers.map((number) => (
              <RowLine
                key={number}
                number={number}
                row={cache.get(number)}
                layout={status.layout}
                kind={model.kind}
                fold={folds.at(number)}
                highlight={model.highlight}
                cursor={cursor?.row === number ? cursor.column : undefined}
                {...selectedColumns(selection, number)}
              />
            ))}
          </div>
        </div>
        <Scrollbar model={model} />
      </div>
      {status.layout === 'json' && <ValueBar value={value} actions={actions} />}
      {menuAt && <Menu at={menuAt} items={menuItems} onClose={() => setMenuAt(undefined)} />}
    </>
  );
}

function selectedColumns(selection: Range | undefined, row: number): { selectedFrom: number; selectedTo: number } {
  if (!selection || row < selection.start.row || row > selection.end.row) return { selectedFrom: 0, selectedTo: 0 };
  return {
    selectedFrom: row === selection.start.row ? selection.start.column : 0,
    selectedTo: row === selection.end.row ? selection.end.column : ROW_END + 1,
  };
}
