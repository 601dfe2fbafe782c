import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { messageOf } from '../../errors';
import { matchesInTexts, MOST_TEXT_MATCHES } from '../../view/search';
import { useHost } from '../host';
import { FindBox, REGEX_PAUSE_MS, type Tally } from './find-box';
import { useFind } from './find-state';
import { SheetText } from './sheet-text';

interface Found {
  readonly ranges: readonly Range[];
  /** Absent until the user goes to a match. */
  readonly current?: number;
  readonly failure?: string;
}

/** Searches a tab other than the body. A regular expression runs in a thread of the host, never in this page. */
export function SheetFind({ sheet }: { sheet: HTMLElement }): JSX.Element {
  const host = useHost();
  const { search, mistake, pending } = useFind();
  const [found, setFound] = useState<Found>();
  const [text, setText] = useState(() => new SheetText(sheet));
  useLayoutEffect(() => {
    const observer = new MutationObserver(() => setText(new SheetText(sheet)));
    observer.observe(sheet, { subtree: true, childList: true, characterData: true });
    return () => observer.disconnect();
  }, [sheet]);

  const show = (ranges: readonly Range[], current: number | undefined): void => {
    setFound({ ranges, current });
    const range = ranges[current ?? -1];
    if (range) reveal(sheet, range);
  };
  const firstOnScreen = (ranges: readonly Range[]): number => {
    const { top } = sheet.getBoundingClientRect();
    return Math.max(
      0,
      ranges.findIndex((range) => range.getBoundingClientRect().top >= top),
    );
  };
  useLayoutEffect(() => {
    const { reveal: reveals } = pending;
    pending.reveal = false;
    if (!search.text || mistake !== undefined) return setFound({ ranges: [] });
    let isWanted = true;
    const run = async (): Promise<void> => {
      try {
        const { texts } = text;
        const matches = search.isRegex ? await host.ask('findInTexts', texts, search) : matchesInTexts(texts, search);
        const ranges = matches.map((match) => text.rangeOf(match));
        if (isWanted) show(ranges, reveals ? firstOnScreen(ranges) : undefined);
      } catch (error) {
        if (isWanted) setFound({ ranges: [], failure: messageOf(error) });
      }
    };
    if (!search.isRegex) return void run();
    setFound(undefined);
    const timer = setTimeout(() => void run(), REGEX_PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [text, search]);

  const { ranges = [], current } = found ?? {};
  useLayoutEffect(() => {
    const selected = ranges[current ?? -1];
    CSS.highlights.set('match', new Highlight(...ranges));
    if (selected) CSS.highlights.set('current-match', new Highlight(selected));
    return () => CSS.highlights.clear();
  }, [found]);

  const step = (backwards: boolean): void => {
    const next = current === undefined ? firstOnScreen(ranges) - (backwards ? 1 : 0) : current + (backwards ? -1 : 1);
    if (ranges.length > 0) show(ranges, (next + ranges.length) % ranges.length);
  };
  const ordinal = current === undefined ? undefined : current + 1;
  const counted = { ordinal, total: ranges.length, isFinal: ranges.length < MOST_TEXT_MATCHES };
  const tally: Tally = !found ? 'searching' : ranges.length === 0 ? 'nothing' : counted;
  const selectedText = (): string => (sheet.contains(getSelection()?.anchorNode ?? null) ? String(getSelection()) : '');
  return <FindBox tally={tally} failure={found?.failure} selectedText={selectedText} onStep={step} />;
}

function reveal(sheet: HTMLElement, range: Range): void {
  const box = sheet.getBoundingClientRect();
  const { top, bottom } = range.getBoundingClientRect();
  if (top < box.top || bottom > box.bottom) sheet.scrollTop += top - box.top - box.height / 3;
}
