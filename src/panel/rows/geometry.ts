import type { RowsModel } from './rows-model';

const CURSOR_MARGIN = 40;

/** After each drawing: measures the rows, and shifts them to the scroll position. Returns whether to draw again. */
export function arrangeRows(model: RowsModel, scroller: HTMLElement, firstPosition: number): boolean {
  const { viewport } = model;
  if (scroller.clientHeight === 0) return false;
  const content = scroller.firstElementChild as HTMLElement;
  const rows = [...content.children] as HTMLElement[];
  const before = [viewport.top, viewport.lastTop, viewport.height];
  viewport.height = scroller.clientHeight;
  viewport.lineHeight = parseFloat(getComputedStyle(scroller).lineHeight);
  viewport.heights = new Map(rows.map((row, index) => [firstPosition + index, row.offsetHeight]));

  const { top } = viewport;
  const topRow = rows[Math.floor(top) - firstPosition];
  const shift = topRow ? topRow.offsetTop + (top % 1) * topRow.offsetHeight : 0;
  content.style.top = `${-Math.round(shift)}px`;
  // Rows come and go; if the width went with them, the view would jump sideways.
  if (scroller.scrollLeft > 0) content.style.minWidth = `${content.offsetWidth}px`;
  else content.style.minWidth = '';

  if (topRow && model.revealsCursor) revealCursor(model, scroller);
  return [viewport.top, viewport.lastTop, viewport.height].some((now, index) => Math.abs(now - before[index]!) > 0.001);
}

function revealCursor(model: RowsModel, scroller: HTMLElement): void {
  const caret = scroller.querySelector('.caret')?.getBoundingClientRect();
  if (!caret) return;
  model.revealsCursor = false;
  const { top, right } = scroller.getBoundingClientRect();
  const left = scroller.querySelector('.gutter')?.getBoundingClientRect().right ?? 0;
  const slack = (model.viewport.lineHeight - caret.height) / 2;
  const overshoot = (from: number, to: number, low: number, high: number): number =>
    Math.min(0, from - low) || Math.max(0, to - high);
  model.viewport.scrollBy(
    Math.round(overshoot(caret.top - slack, caret.bottom + slack, top, top + scroller.clientHeight)),
  );
  const across = overshoot(caret.left, caret.right, left + CURSOR_MARGIN, right - CURSOR_MARGIN);
  // Going back, a whole screen is shown before the cursor, so that a match is seen from its start.
  scroller.scrollLeft += across < 0 && model.selection ? across - (right - left) + 2 * CURSOR_MARGIN : across;
}
