import type { Place } from '../../view/rows';
import { hasCommandKey } from '../controls/command-key';
import { linkAtCursor } from './row-links';
import { ROW_END, START, type RowsModel } from './rows-model';

/** The editor's keys for moving, selecting, copying, folding and following. Returns whether the key was one of them. */
export function handleKey(model: RowsModel, event: KeyboardEvent): boolean {
  const cursor = model.cursor ?? { row: model.folds.rowAt(Math.ceil(model.viewport.top)), column: 0 };
  const command = hasCommandKey(event);
  if (event.altKey) return false;
  const target = destination(model, cursor, event.key, command);
  const link = command && event.key === 'Enter' && !event.repeat ? linkAtCursor(model) : undefined;
  if (link) model.host.follow(link.target);
  else if (target) {
    model.goTo(event.shiftKey ? (model.cursor ? model.anchor : cursor) : target, target);
  } else if (command && !event.shiftKey && event.key === 'a') model.select(START, model.end);
  else if (command && !event.shiftKey && event.key === 'c') model.copy();
  else if (!command && (event.key === 'Enter' || event.key === ' ')) void model.toggleFold(cursor.row);
  else if (event.key === 'Escape' && model.selection) model.select(cursor, cursor);
  else return false;
  return true;
}

function destination(model: RowsModel, cursor: Place, key: string, command: boolean): Place | undefined {
  const { folds, viewport } = model;
  const rowsAway = (count: number, column = cursor.column): Place => {
    const position = Math.max(0, Math.min(model.visibleCount - 1, folds.positionOf(cursor.row) + count));
    return { row: folds.rowAt(position), column };
  };
  const text = model.cache.get(cursor.row)?.text ?? '';
  const column = Math.min(cursor.column, text.length);
  switch (key) {
    case 'ArrowUp':
      return command ? START : rowsAway(-1);
    case 'ArrowDown':
      return command ? rowsAway(Infinity, ROW_END) : rowsAway(model.cursor ? 1 : 0);
    case 'PageUp':
    case 'PageDown': {
      // With the command key these switch editors.
      if (command) return undefined;
      const direction = key === 'PageUp' ? -1 : 1;
      const from = viewport.top;
      viewport.scrollBy(direction * (viewport.height - viewport.lineHeight));
      return rowsAway(Math.round(viewport.top - from) || direction * viewport.linesPerScreen);
    }
    case 'Home':
      return command ? START : { ...cursor, column: 0 };
    case 'End':
      return rowsAway(command ? Infinity : 0, ROW_END);
    case 'ArrowLeft': {
      const step = (command ? /(\w+|\W)\s*$/u : /.$/su).exec(text.slice(0, column))?.[0].length;
      return step ? { ...cursor, column: column - step } : cursor.row > 0 ? rowsAway(-1, ROW_END) : cursor;
    }
    case 'ArrowRight': {
      const step = (command ? /^\s*(\w+|\W)/u : /^./su).exec(text.slice(column))?.[0].length;
      if (step) return { ...cursor, column: column + step };
      return rowsAway(1).row === cursor.row ? cursor : rowsAway(1, 0);
    }
    default:
      return undefined;
  }
}
