import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { LONGEST_SEARCH, patternOf } from '../../view/search';
import { isMac } from '../controls/command-key';
import { IconButton } from '../controls/icon';
import { focusContent } from '../tabs/focus';
import { useFind } from './find-state';

/** A regular expression is tried once typing pauses, since half of one may be slow. */
export const REGEX_PAUSE_MS = 150;

export type Tally =
  'searching' | 'nothing' | { readonly ordinal: number | undefined; readonly total: number; readonly isFinal: boolean };

interface FindBoxProps {
  tally: Tally;
  failure: string | undefined;
  /** The text that the user has selected, unless it is a match. It becomes the search when the box is called. */
  selectedText: () => string;
  onStep: (backwards: boolean) => void;
}

export function FindBox({ tally, failure, selectedText, onStep }: FindBoxProps): JSX.Element {
  const { search, mistake, pending, change, close } = useFind();
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (!pending.focus) return;
    pending.focus = false;
    const selected = selectedText();
    const text = search.isRegex && selected ? patternOf({ text: selected, matchCase: true }).source : selected;
    if (text && text.length <= LONGEST_SEARCH && !text.includes('\n')) {
      change({ text });
      input.current!.value = text;
    }
    input.current?.focus();
    input.current?.select();
  }, [pending]);

  const leave = (): void => {
    close();
    focusContent();
  };
  const toggleCase = (): void => change({ matchCase: !search.matchCase });
  const toggleRegex = (): void => change({ isRegex: !search.isRegex });
  const onKeyDown = (event: KeyboardEvent): void => {
    // On macOS, Option alone types a character.
    const toggles = event.altKey && !event.ctrlKey && event.metaKey === isMac();
    if (event.key === 'Escape') leave();
    else if (event.key === 'F3' || (event.key === 'Enter' && event.target === input.current)) onStep(event.shiftKey);
    else if (toggles && event.code === 'KeyC') toggleCase();
    else if (toggles && event.code === 'KeyR') toggleRegex();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const problem = mistake ?? failure;
  const shown = problem !== undefined || search.text === '' ? 'nothing' : tally;
  const disabled = typeof shown !== 'object';
  return (
    <div class="find-bar" role="search" onKeyDown={onKeyDown}>
      <div class="input">
        <input
          ref={input}
          aria-label="Find"
          aria-invalid={problem !== undefined}
          placeholder="Find"
          spellcheck={false}
          maxLength={LONGEST_SEARCH}
          value={search.text}
          onInput={(event) => change({ text: event.currentTarget.value })}
        />
        <IconButton icon="case-sensitive" label="Match case" isOn={search.matchCase} onClick={toggleCase} />
        <IconButton icon="regex" label="Use regular expression" isOn={search.isRegex} onClick={toggleRegex} />
      </div>
      <span class={shown === 'nothing' && search.text !== '' ? 'tally error' : 'tally'} aria-live="polite">
        {textOf(shown)}
      </span>
      <IconButton icon="arrow-up" label="Previous match" disabled={disabled} onClick={() => onStep(true)} />
      <IconButton icon="arrow-down" label="Next match" disabled={disabled} onClick={() => onStep(false)} />
      <IconButton icon="close" label="Close find" onClick={leave} />
      {problem !== undefined && (
        <p class="find-problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}

function textOf(tally: Tally): string {
  if (typeof tally === 'string') return tally === 'searching' ? 'Searching…' : 'No results';
  const { ordinal, total, isFinal } = tally;
  return `${ordinal?.toLocaleString() ?? '?'} of ${Math.max(total, ordinal ?? 1).toLocaleString()}${isFinal ? '' : '+'}`;
}
