import type { Place } from '../../view/rows';
import type { Point } from '../controls/menu';
import { ROW_END, type RowsModel } from './rows-model';

const DRAG_SCROLL_MS = 30;

/** The place in the text that is nearest to a point of the window. */
export function placeAt(scroller: HTMLElement, point: Point): Place | undefined {
  const box = scroller.getBoundingClientRect();
  const y = Math.max(box.top + 1, Math.min(point.y, box.top + scroller.clientHeight - 1));
  const rows = [...scroller.querySelectorAll<HTMLElement>('[data-row]')];
  const element = rows.find((candidate) => candidate.getBoundingClientRect().bottom > y);
  if (!element) return rows.length > 0 ? { row: Number(rows.at(-1)?.dataset.row), column: ROW_END } : undefined;
  const row = Number(element.dataset.row);
  const text = element.querySelector('.text');
  const gutterEnd = element.querySelector('.gutter')?.getBoundingClientRect().right ?? box.left;
  const x = Math.max(gutterEnd + 1, Math.min(point.x, box.right - 16));
  const caret = document.caretRangeFromPoint(x, y);
  if (!text || !caret || !text.contains(caret.startContainer)) {
    return { row, column: x > (text?.getBoundingClientRect().left ?? Infinity) ? ROW_END : 0 };
  }
  caret.setStart(text, 0);
  return { row, column: caret.toString().length };
}

/** A click places the cursor, a double click selects a word, a triple click a row, and a drag selects as it goes. */
export function startSelecting(model: RowsModel, scroller: HTMLElement, event: MouseEvent): void {
  const place = placeAt(scroller, event);
  if (!place) return;
  if (event.detail > 2) return model.select({ ...place, column: 0 }, { ...place, column: ROW_END });
  if (event.detail === 2) return selectWord(model, place);
  const anchor = event.shiftKey ? model.anchor : place;
  model.select(anchor, place);

  let pointer: Point = event;
  const extend = (): void => model.select(anchor, placeAt(scroller, pointer) ?? place);
  const timer = setInterval(() => {
    const { top, bottom, left, right } = scroller.getBoundingClientRect();
    const down = Math.min(0, pointer.y - top) + Math.max(0, pointer.y - bottom);
    const across = Math.min(0, pointer.x - left) + Math.max(0, pointer.x - right);
    if (down === 0 && across === 0) return;
    model.viewport.scrollBy(2 * down);
    scroller.scrollLeft += across;
    extend();
  }, DRAG_SCROLL_MS);
  trackDrag(
    (moved) => {
      pointer = moved;
      extend();
    },
    () => clearInterval(timer),
  );
}

export function trackDrag(onMove: (event: MouseEvent) => void, onEnd?: () => void): void {
  const drag = new AbortController();
  const end = (): void => {
    drag.abort();
    onEnd?.();
  };
  window.addEventListener('mousemove', (event) => (event.buttons ? onMove(event) : end()), drag);
  window.addEventListener('mouseup', end, drag);
  window.addEventListener('blur', end, drag);
}

function selectWord(model: RowsModel, { row, column }: Place): void {
  const words = (model.cache.get(row)?.text ?? '').matchAll(/[\p{L}\p{N}_.@-]+/gu);
  const word = [...words].find((match) => match.index <= column && column <= match.index + match[0].length);
  if (word) model.select({ row, column: word.index }, { row, column: word.index + word[0].length });
}
