// What is searched for, and where it matches in a line. Shared with the panel.
import { InputError, messageOf } from '../errors';

export const LONGEST_SEARCH = 500;

export interface Search {
  readonly text: string;
  readonly matchCase: boolean;
  readonly isRegex?: boolean;
}

/** Offsets into a text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface TextMatch extends Span {
  /** Which of several texts. */
  readonly index: number;
}

/** Of the matches in a tab other than the body. */
export const MOST_TEXT_MATCHES = 10_000;

class PatternError extends InputError {
  override readonly name = 'PatternError';
}

export function isSameSearch(a: Search | undefined, b: Search | undefined): boolean {
  return a?.text === b?.text && a?.matchCase === b?.matchCase && a?.isRegex === b?.isRegex;
}

/** Making a pattern is always quick. Running one that `isRegex` needs a time limit. */
export function patternOf({ text, matchCase, isRegex }: Search): RegExp {
  const flags = matchCase ? 'g' : 'gi';
  if (!isRegex) return new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), flags);
  try {
    // Unicode mode refuses harmless escapes such as `\"`, so it is on only where it is needed.
    return new RegExp(text, /\\[pPu]\{/.test(text) ? `${flags}u` : flags);
  } catch (error) {
    throw new PatternError(`Invalid regular expression: ${messageOf(error).split(': ').at(-1)}.`);
  }
}

/** The matches from an offset on. None is empty, and none runs over the end of a line. */
export function* spansIn(text: string, pattern: RegExp, from = 0): Generator<Span> {
  let offset = 0;
  for (const line of text.split('\n')) {
    pattern.lastIndex = Math.max(0, from - offset);
    for (let match = pattern.exec(line); match; match = pattern.exec(line)) {
      if (match[0] !== '') yield { start: offset + match.index, end: offset + match.index + match[0].length };
      else pattern.lastIndex += (line.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
    }
    offset += line.length + 1;
  }
}

export function matchesInTexts(texts: readonly string[], search: Search): TextMatch[] {
  const pattern = patternOf(search);
  const matches: TextMatch[] = [];
  for (const [index, text] of texts.entries()) {
    for (const span of spansIn(text, pattern))
      if (matches.push({ index, ...span }) === MOST_TEXT_MATCHES) return matches;
  }
  return matches;
}
