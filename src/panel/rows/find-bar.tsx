import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Match, Place } from '../../view/rows';
import { LONGEST_SEARCH, patternOf, type Search } from '../../view/search';
import { IconButton } from '../controls/icon';
import { START, type RowsModel } from './rows-model';

interface FindBarProps {
  model: RowsModel;
  /** A new object each time that the box should take the focus, which it does once. */
  request: { isServed: boolean };
  onClose: () => void;
}

/** Searches the whole body, in the worker; only the rows on screen are marked here. */
export function FindBar({ model, request, onClose }: FindBarProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const latest = useRef(0);
  const [search, setSearch] = useState<Search>({ text: '', matchCase: false });
  const [found, setFound] = useState<Match | 'searching' | 'nothing'>('nothing');

  const find = async (from: Place, backwards: boolean): Promise<void> => {
    const id = ++latest.current;
    const match = await model.host.ask('find', model.view, search, from, backwards).catch(() => undefined);
    if (id !== latest.current) return;
    setFound(match ?? 'nothing');
    if (match) model.goTo(match.start, match.end);
  };
  const step = (backwards: boolean): void => {
    const { selection, cursor = START } = model;
    void find((backwards ? selection?.start : selection?.end) ?? cursor, backwards);
  };

  useLayoutEffect(() => {
    // The bar also comes back with a later response, and must not then take the focus from the editor.
    if (request.isServed) return;
    request.isServed = true;
    const text = selectedText(model);
    if (text && text.toLowerCase() !== search.text.toLowerCase()) setSearch({ ...search, text });
    if (text) input.current!.value = text;
    input.current?.focus();
    input.current?.select();
  }, [request]);
  useLayoutEffect(() => {
    model.highlight = search.text ? patternOf(search) : undefined;
    model.onChange();
    setFound('searching');
    const top = { row: model.folds.rowAt(Math.floor(model.viewport.top)), column: 0 };
    void find(model.selection?.start ?? model.cursor ?? top, false);
  }, [model, search]);
  useEffect(
    () => () => {
      latest.current++;
      model.highlight = undefined;
      model.onChange();
      model.host.ask('find', model.view, null, START, false).catch(() => undefined);
    },
    [model],
  );

  const { matches } = model.status;
  const needsOrdinal =
    typeof found === 'object' ? found.ordinal === undefined : found === 'nothing' && !!matches?.total;
  // A match can be found before those above it are counted, or can arrive after the search.
  useEffect(() => {
    if (needsOrdinal && matches?.isFinal) void find(typeof found === 'object' ? found.start : START, false);
  }, [needsOrdinal, matches?.isFinal]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') onClose();
    else if (event.key === 'F3' || (event.key === 'Enter' && event.target === input.current)) step(event.shiftKey);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const hasNothing = found === 'nothing' && search.text !== '';
  return (
    <div class="find-bar" role="search" onKeyDown={onKeyDown}>
      <div class="input">
        <input
          ref={input}
          aria-label="Find"
          placeholder="Find"
          spellcheck={false}
          maxLength={LONGEST_SEARCH}
          value={search.text}
          onInput={(event) => setSearch({ ...search, text: event.currentTarget.value })}
        />
        <IconButton
          icon="case-sensitive"
          label="Match case"
          isOn={search.matchCase}
          onClick={() => setSearch({ ...search, matchCase: !search.matchCase })}
        />
      </div>
      <span class={hasNothing ? 'tally error' : 'tally'} aria-live="polite">
        {typeof found === 'object'
          ? tallyOf(found, matches)
          : found === 'searching' && search.text
            ? 'Searching…'
            : 'No results'}
      </span>
      <IconButton
        icon="arrow-up"
        label="Previous match"
        disabled={typeof found !== 'object'}
        onClick={() => step(true)}
      />
      <IconButton
        icon="arrow-down"
        label="Next match"
        disabled={typeof found !== 'object'}
        onClick={() => step(false)}
      />
      <IconButton icon="close" label="Close find" onClick={onClose} />
    </div>
  );
}

function tallyOf({ ordinal }: Match, matches: RowsModel['status']['matches']): string {
  const total = Math.max(matches?.total ?? 0, ordinal ?? 1);
  return `${ordinal?.toLocaleString() ?? '?'} of ${total.toLocaleString()}${matches?.isFinal ? '' : '+'}`;
}

function selectedText({ selection, cache }: RowsModel): string {
  if (!selection || selection.start.row !== selection.end.row) return '';
  const text = cache.get(selection.start.row)?.text ?? '';
  return text.slice(selection.start.column, selection.end.column).slice(0, LONGEST_SEARCH);
}
