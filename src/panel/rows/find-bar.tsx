import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { comparePlaces, type Match, type Place } from '../../view/rows';
import { FindBox, REGEX_PAUSE_MS, type Tally } from '../find/find-box';
import { useFind } from '../find/find-state';
import { START, type RowsModel } from './rows-model';

/** Searches the whole body, in the worker; only the rows on screen are marked here. */
export function FindBar({ model }: { model: RowsModel }): JSX.Element {
  const { search: typed, mistake, pending } = useFind();
  const search = typed.text && mistake === undefined ? typed : null;
  const latest = useRef({ id: 0, reveals: false });
  const [found, setFound] = useState<Match | 'searching' | 'nothing'>('nothing');

  const find = async (from: Place, backwards: boolean, reveals: boolean): Promise<void> => {
    const id = latest.current.id + 1;
    latest.current = { id, reveals };
    const match = await model.host.ask('find', model.view, search, from, backwards).catch(() => undefined);
    if (id !== latest.current.id) return;
    setFound(match ?? 'nothing');
    if (!match || !reveals) return;
    model.match = match;
    model.goTo(match.start, match.end);
  };
  const here = (): Place => model.cursor ?? { row: model.folds.rowAt(Math.floor(model.viewport.top)), column: 0 };
  const step = (backwards: boolean): void =>
    void find((backwards ? model.selection?.start : model.selection?.end) ?? here(), backwards, true);

  useLayoutEffect(() => {
    const { reveal } = pending;
    pending.reveal = false;
    latest.current.id++;
    setFound('searching');
    const start = (): void => {
      void find(model.selection?.start ?? here(), false, reveal);
      model.mark(search);
    };
    if (!search?.isRegex) return start();
    const timer = setTimeout(start, REGEX_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [model, search]);
  // At once, or it would end the search of a bar that has taken this one's place.
  useLayoutEffect(
    () => () => {
      latest.current.id++;
      model.mark(null);
      model.host.ask('find', model.view, null, START, false).catch(() => undefined);
    },
    [model],
  );

  const { matches } = model.status;
  const needsOrdinal =
    typeof found === 'object' ? found.ordinal === undefined : found === 'nothing' && !!matches?.total;
  // A match can be found before those above it are counted, or can arrive after the search.
  useEffect(() => {
    if (needsOrdinal && matches?.isFinal)
      void find(typeof found === 'object' ? found.start : START, false, latest.current.reveals);
  }, [needsOrdinal, matches?.isFinal]);

  const tally: Tally =
    typeof found === 'string'
      ? found
      : {
          ordinal: latest.current.reveals ? found.ordinal : undefined,
          total: matches?.total ?? 0,
          isFinal: matches?.isFinal ?? false,
        };
  const failure = search && found !== 'searching' ? matches?.failure : undefined;
  return <FindBox tally={tally} failure={failure} selectedText={() => selectedText(model)} onStep={step} />;
}

function selectedText({ selection, cache, match }: RowsModel): string {
  if (!selection || selection.start.row !== selection.end.row) return '';
  if (match && !comparePlaces(match.start, selection.start) && !comparePlaces(match.end, selection.end)) return '';
  return (cache.get(selection.start.row)?.text ?? '').slice(selection.start.column, selection.end.column);
}
