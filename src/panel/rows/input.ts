import type { JSX } from 'preact';
import { comparePlaces } from '../../view/rows';
import { hasCommandKey, isMac } from '../controls/command-key';
import { below, type Point } from '../controls/menu';
import { handleKey } from './keyboard';
import { placeAt, startSelecting } from './pointer';
import { linkAt } from './row-links';
import type { RowsModel } from './rows-model';

export function scrollWithWheel(model: RowsModel, scroller: HTMLElement, event: WheelEvent): void {
  if (event.ctrlKey) return;
  event.preventDefault();
  const { viewport } = model;
  const unit = ([1, viewport.lineHeight, viewport.height][event.deltaMode] ?? 1) * (event.altKey ? 5 : 1);
  if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
    scroller.scrollLeft += (event.deltaX || event.deltaY) * unit;
  } else {
    viewport.scrollBy(event.deltaY * unit);
    model.onChange();
  }
}

export function inputHandlers(model: RowsModel, openMenu: (at: Point) => void): JSX.DOMAttributes<HTMLDivElement> {
  return {
    onKeyDown(event) {
      if (!handleKey(model, event)) return;
      event.preventDefault();
      event.stopPropagation();
    },
    onCopy(event) {
      event.preventDefault();
      model.copy();
    },
    onMouseDown(event) {
      const scroller = event.currentTarget;
      const isOnScrollbar = event.target === scroller && event.offsetY >= scroller.clientHeight;
      if (isOnScrollbar) return;
      event.preventDefault();
      scroller.focus();
      const toggled = (event.target as Element).closest('.fold-toggle')?.closest<HTMLElement>('[data-row]');
      const place = hasCommandKey(event) && isOnLink(event) ? placeAt(scroller, event) : undefined;
      const link = place && linkAt(model, place);
      if (event.button === 0 && link) {
        if (event.detail <= 1) model.host.follow(link.target);
      } else if (event.button === 0 && toggled) void model.toggleFold(Number(toggled.dataset.row));
      else if (event.button === 0) startSelecting(model, scroller, event);
      else if (event.button === 2) moveUnlessSelected(model, scroller, event);
    },
    onPointerMove(event) {
      hintAtLink(event);
      if (event.pointerType !== 'touch') return;
      model.viewport.scrollBy(-event.movementY);
      model.onChange();
    },
    onContextMenu(event) {
      event.preventDefault();
      const caret = event.button === 2 ? undefined : event.currentTarget.querySelector('.caret');
      openMenu(caret ? below(caret) : { x: event.x, y: event.y });
    },
  };
}

export function hintAtLink(event: JSX.TargetedPointerEvent<HTMLDivElement>): void {
  event.currentTarget.title = isOnLink(event) ? `Follow link (${isMac() ? 'Cmd' : 'Ctrl'}+click)` : '';
  event.currentTarget.toggleAttribute('data-follows', hasCommandKey(event));
}

export function isOnLink({ target }: Event): boolean {
  return (target as Element).closest('.url') !== null;
}

function moveUnlessSelected(model: RowsModel, scroller: HTMLElement, point: Point): void {
  const place = placeAt(scroller, point);
  const { selection } = model;
  if (!place) return;
  if (selection && comparePlaces(selection.start, place) <= 0 && comparePlaces(place, selection.end) <= 0) return;
  model.select(place, place);
}
