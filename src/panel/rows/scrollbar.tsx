import type { JSX } from 'preact';
import { trackDrag } from './pointer';
import type { RowsModel } from './rows-model';

const SHORTEST_THUMB = 24;

export function Scrollbar({ model }: { model: RowsModel }): JSX.Element | null {
  const { viewport, visibleCount } = model;
  const { top, lastTop, height } = viewport;
  if (lastTop <= 0) return null;
  const length = Math.max(SHORTEST_THUMB, (height * (visibleCount - lastTop)) / visibleCount);
  const travel = Math.max(1, height - length);
  const offset = (travel * top) / lastTop;

  const onMouseDown = (event: JSX.TargetedMouseEvent<HTMLElement>): void => {
    event.preventDefault();
    const trackTop = event.currentTarget.getBoundingClientRect().top;
    const isOnThumb = event.target !== event.currentTarget;
    const grip = isOnThumb ? event.y - trackTop - offset : length / 2;
    const moveTo = ({ y }: MouseEvent): void => {
      viewport.scrollTo((viewport.lastTop * (y - trackTop - grip)) / travel);
      model.onChange();
    };
    if (!isOnThumb) moveTo(event);
    trackDrag(moveTo);
  };
  return (
    <div class="scrollbar" aria-hidden="true" style={{ height }} onMouseDown={onMouseDown}>
      <div class="thumb" style={{ height: length, top: offset }} />
    </div>
  );
}
