import type { BodyKind } from '../../view/body-kind';
import { CODE_TOKENS, type TokenRuns } from '../../view/code/tokens';
import { Inside, type LayoutName, type Row } from '../../view/rows';

/** A stretch of a row's text, and the class that it gets. */
export interface Mark {
  readonly start: number;
  readonly end: number;
  readonly name: string;
}

// In each pattern the name of the group that matches is the class.
const STRING = String.raw`"(?:[^"\\]|\\.)*`;
const JSON_TOKEN = new RegExp(
  String.raw`(?<key>${STRING}"(?=\s*:))|(?<string>${STRING}"?)|(?<number>-?\d[\d.eE+-]*)|(?<keyword>\b(?:true|false|null)\b)`,
  'g',
);
const MARKUP_TOKEN =
  /(?<comment><!--.*?(?:-->|$))|(?<plain><!\[CDATA\[.*?(?:\]\]>|$))|(?<tag><[/?!]?[^\s<>/](?:[^>"']|"[^"]*"?|'[^']*'?)*>?)/gs;
const TAG_TOKEN = /(?<element>^<[/?!]?[^\s>/]*|[/?]?>$)|(?<string>"[^"]*"?|'[^']*'?)|(?<attribute>[^\s=>/"'?]+)/g;
const EVENT_FIELD = /(?<comment>^:.*)|(?<keyword>^\w+: ?)/g;
const SOCKET_PREFIX = /(?<quiet>^[\d:.]{12} )|(?<sent>(?<=^.{13})↑ )|(?<received>(?<=^.{13})↓ )/g;
const HEX_TEXT = /(?<string>(?<=^.{50}).+)/g;

/** What to put before a row that begins in the middle of something, so that the patterns see that thing whole. */
const OPENERS: Record<number, string> = {
  [Inside.string]: '"',
  [Inside.tag]: '<a ',
  [Inside.doubleQuotes]: '<a b="',
  [Inside.singleQuotes]: "<a b='",
  [Inside.comment]: '<!--',
  [Inside.raw]: '<![CDATA[',
};

export function coloursOf(row: Row, layout: LayoutName, kind: BodyKind): Mark[] {
  if (row.tokens) return codeColours(row.tokens);
  const opener = OPENERS[row.inside] ?? '';
  const text = opener + row.text;
  if (layout === 'json' || layout === 'json-lines') return marksOf(text, JSON_TOKEN, -opener.length);
  if (layout === 'hex') return marksOf(text, HEX_TEXT);
  if (layout !== 'text') return markupColours(text, -opener.length);
  if (row.continues) return [];
  if (kind === 'ndjson') return marksOf(text, JSON_TOKEN);
  if (kind !== 'events' && kind !== 'socket') return [];
  const prefix = marksOf(text, kind === 'events' ? EVENT_FIELD : SOCKET_PREFIX);
  const start = prefix.at(-1)?.end ?? 0;
  const data = text.slice(start);
  return /^\s*[[{"]/.test(data) ? [...prefix, ...marksOf(data, JSON_TOKEN, start)] : prefix;
}

function codeColours(runs: TokenRuns): Mark[] {
  return Array.from({ length: runs.length / 2 }, (_, run) => ({
    start: runs[2 * run - 2] ?? 0,
    end: runs[2 * run]!,
    name: CODE_TOKENS[runs[2 * run + 1]!]!,
  }));
}

function markupColours(text: string, shift: number): Mark[] {
  return marksOf(text, MARKUP_TOKEN).flatMap(({ start, end, name }) =>
    name === 'tag'
      ? marksOf(text.slice(start, end), TAG_TOKEN, start + shift)
      : [{ start: start + shift, end: end + shift, name }],
  );
}

/** A match of a pattern without groups gets the name `match`. */
export function marksOf(text: string, pattern: RegExp, shift = 0): Mark[] {
  return Array.from(text.matchAll(pattern), ({ 0: found, index, groups = {} }) => ({
    start: index + shift,
    end: index + found.length + shift,
    name: Object.keys(groups).find((name) => groups[name] !== undefined) ?? 'match',
  }));
}
