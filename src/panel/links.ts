import type { Header } from '../headers';
import type { Span } from '../view/search';

/** A link in a text. `target` is free of the text's own escapes, and may be relative. */
export interface Link extends Span {
  readonly target: string;
}

export type Escapes = 'json' | 'markup' | 'csv' | 'none';

// The last group of each pattern is the link. A string that ends in the same row is whole. Only a value that is named
// as a link may hold spaces: any other may be a sentence that starts with a URL.
const JSON_CHARACTER = String.raw`(?:[^\s"\\]|\\["\\/]|\\u[\da-fA-F]{4})`;
const JSON_START = String.raw`(?:https?:\\?/|\.{0,2}\\?/|\?)`;
const LINK_NAME = '(?:(?<![a-zA-Z])(?:href|url|uri|link)|Href|Url|Uri|Link|HREF|URL|URI|LINK)';
const JSON_VALUES = [
  new RegExp(String.raw`(?<!\\)"(${JSON_START}${JSON_CHARACTER}+)"(?!\s*:)`, 'dgi'),
  new RegExp(String.raw`${LINK_NAME}"\s*:\s*"(${JSON_START}(?: *${JSON_CHARACTER})+|${JSON_CHARACTER}+)"`, 'dg'),
];
const MARKUP_VALUES = [
  /\s(?:\w+:)?(?:href|src)\s*=\s*(?:" *([^\s"](?: *[^\s"])*) *"|' *([^\s'](?: *[^\s'])*) *')/dgi,
  /[>"]((?:https?:\/)?\/[^\s<>"]+)[<"]/dgi,
];
const PLAIN_URL = /\bhttps?:\/\/[^\s"<>`]+/gi;
const IN_PROSE = {
  json: /\bhttps?:(?:\\?\/){2}(?:[^\s"<>\\`]|\\\/|\\u[\da-f]{4})+/gi,
  markup: /\bhttps?:\/\/[^\s"'<>`]+/gi,
  csv: PLAIN_URL,
  none: PLAIN_URL,
};
const SENTENCE_ENDS = ".,;:!?'";
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** In the order of the text. `isCut` says that the line goes on, so that a URL at its end may be only a part. */
export function linksIn(text: string, escapes: Escapes, isCut = false): Link[] {
  const spans: Span[] = [];
  const add = (start: number, end: number): void => {
    if (!spans.some((span) => span.start < end && start < span.end)) spans.push({ start, end });
  };
  for (const pattern of { json: JSON_VALUES, markup: MARKUP_VALUES, csv: [], none: [] }[escapes]) {
    for (const { indices } of text.matchAll(pattern)) add(...indices!.findLast(Boolean)!);
  }
  for (const { start, end } of urlsInProse(text, escapes, isCut)) add(start, end);
  return spans
    .sort((a, b) => a.start - b.start)
    .map((span) => ({ ...span, target: unescaped(text, span, escapes) }))
    .filter(({ target }) => mayBeHttp(target));
}

export function linksInHeader({ name, value }: Header): Link[] {
  if (/^(?:content-)?location$/i.test(name))
    return mayBeHttp(value) ? [{ start: 0, end: value.length, target: value }] : [];
  if (!/^link$/i.test(name)) return linksIn(value, 'none');
  return [...value.matchAll(/"(?:[^"\\]|\\.)*"|<([^<>]*)>/g)].flatMap(({ 1: target = '', index }) =>
    mayBeHttp(target) ? { start: index + 1, end: index + 1 + target.length, target } : [],
  );
}

function mayBeHttp(target: string): boolean {
  return /^https?:/i.test(target) || !/^(?:[a-z][a-z\d+.-]*:|#|$)/i.test(target);
}

/** A run of characters without a space may hold several URLs, as in minified code or a record of CSV. */
function* urlsInProse(text: string, escapes: Escapes, isCut: boolean): Generator<Span> {
  for (const { 0: run, index } of text.matchAll(IN_PROSE[escapes])) {
    const isWhole = !isCut || /[\s"<>]/.test(text.slice(index + run.length));
    let end = 0;
    for (const { index: start } of run.matchAll(/\bhttps?:\\?\//gi)) {
      if (start < end) continue;
      const before = text[index + start - 1];
      end = urlEnd(run, start, before === "'" ? "'" : escapes === 'csv' && before !== '"' ? ',;|' : '');
      if (end === run.length && !isWhole) return;
      let last = end;
      while (SENTENCE_ENDS.includes(run.charAt(last - 1))) last--;
      yield { start: index + start, end: index + last };
    }
  }
}

/** At one of `stops`, or at a bracket that the URL did not open. */
function urlEnd(text: string, start: number, stops: string): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at);
    if ('([{'.includes(character)) depth++;
    else if (stops.includes(character) || (')]}'.includes(character) && --depth < 0)) return at;
  }
  return text.length;
}

function unescaped(text: string, { start, end }: Span, escapes: Escapes): string {
  const link = text.slice(start, end);
  if (escapes === 'json') {
    return link.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code: string | undefined, character: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : character,
    );
  }
  const isInCdata = text.lastIndexOf('<![CDATA[', start) > text.lastIndexOf(']]>', start);
  if (escapes !== 'markup' || isInCdata) return link;
  return link.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/gi, (_, code?: string, name = '') =>
    code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[(name as string).toLowerCase()]!,
  );
}
