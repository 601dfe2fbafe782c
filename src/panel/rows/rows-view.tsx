import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useReducer, useRef, useState } from 'preact/hooks';
import { PAGE_ROWS } from '../../view/protocol';
import type { Range } from '../../view/rows';
import { Banner } from '../banners';
import { Menu, type MenuItem, type Point } from '../controls/menu';
import { arrangeRows } from './geometry';
import { inputHandlers, scrollWithWheel } from './input';
import { RowLine } from './row-line';
import { linksOn } from './row-links';
import { ROW_END, START, type RowsModel } from './rows-model';
import { Scrollbar } from './scrollbar';
import { useValueActions, ValueBar } from './value-bar';

/** Rows drawn beyond each edge, so that their heights are known before they scroll in. */
const OVERSCAN = 6;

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
  const { value, label, actions } = useValueActions(model);

  useLayoutEffect(() => {
    const ahead = [(numbers.at(-1) ?? 0) + PAGE_ROWS / 2, (numbers[0] ?? 0) - PAGE_ROWS / 2];
    for (const pages of [cache, model.marks]) pages?.load([...numbers, ...(viewport.top > 0 ? ahead : [])], status);
    if (arrangeRows(model, scroller.current!, first)) redraw();
    model.remember();
  });
  const isLoaded = numbers.every((number) => cache.get(number));
  const awaitsRows = useRef(true);
  useLayoutEffect(() => void (awaitsRows.current = true), [model, wraps, model.place.isBlank]);
  // There is nothing to scroll sideways until the rows are drawn.
  useLayoutEffect(() => {
    if (!awaitsRows.current || !isLoaded || !scroller.current?.clientWidth) return;
    awaitsRows.current = false;
    scroller.current.scrollLeft = viewport.left;
  });
  const onScroll = (): void => {
    if (awaitsRows.current) return;
    viewport.left = scroller.current?.scrollLeft ?? 0;
    model.remember();
  };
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
          onScroll={onScroll}
          {...inputHandlers(model, setMenuAt)}
        >
          <div class={model.place.isBlank ? 'content blank' : 'content'}>
            {numbers.map((number) => (
              <RowLine
                key={number}
                number={number}
                row={cache.get(number)}
                layout={status.layout}
                kind={model.kind}
                fold={folds.at(number)}
                highlight={model.highlight}
                matches={model.marks?.get(number)}
                links={linksOn(model, number)}
                cursor={cursor?.row === number ? cursor.column : undefined}
                {...selectedColumns(selection, number)}
              />
            ))}
          </div>
        </div>
        <Scrollbar model={model} />
      </div>
      {actions.length > 0 && <ValueBar value={value} label={label} actions={actions} />}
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
