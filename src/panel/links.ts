import type { Header } from '../headers';
import type { Span } from '../view/search';

/** A link in a text. `target` is free of the text's own escapes, and may be relative. */
export interface Link extends Span {
  readonly target: string;
}

export type Escapes = 'json' | 'markup' | 'none';

// The last group of each pattern is the link. A string that ends in the same row is whole.
const JSON_CHARACTER = String.raw`(?:[^\s"\\]|\\["\\/]|\\u[\da-f]{4})`;
const JSON_VALUES = [
  new RegExp(String.raw`(?<!\\)"((?:https?:\\?/|\.{0,2}\\?/|\?)${JSON_CHARACTER}+)"`, 'dgi'),
  new RegExp(String.raw`(?:href|url|uri|link)"\s*:\s*"(${JSON_CHARACTER}+)"`, 'dgi'),
];
const MARKUP_VALUES = [
  /\s(?:\w+:)?(?:href|src)\s*=\s*(?:"([^\s"]+)"|'([^\s']+)')/dgi,
  /[>"]((?:https?:\/)?\/[^\s<>"]+)[<"]/dgi,
];
const IN_PROSE = {
  json: /\bhttps?:(?:\\?\/){2}(?:[^\s"<>\\`]|\\\/|\\u[\da-f]{4})+/gi,
  markup: /\bhttps?:\/\/[^\s"'<>`]+/gi,
  none: /\bhttps?:\/\/[^\s"<>`]+/gi,
};
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** In the order of the text. `isCut` says that the line goes on, so that a URL at its end may be only a part. */
export function linksIn(text: string, escapes: Escapes, isCut = false): Link[] {
  const spans: Span[] = [];
  const add = (start: number, end: number): void => {
    if (!spans.some((span) => span.start < end && start < span.end)) spans.push({ start, end });
  };
  for (const pattern of { json: JSON_VALUES, markup: MARKUP_VALUES, none: [] }[escapes]) {
    for (const { indices } of text.matchAll(pattern)) add(...indices!.findLast(Boolean)!);
  }
  for (const { 0: url, index } of text.matchAll(IN_PROSE[escapes])) {
    if (!isCut || /[\s"<>]/.test(text.slice(index + url.length))) add(index, index + withoutPunctuation(url).length);
  }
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

/** What ends a sentence is no part of the URL, nor is a bracket that the URL did not open. */
function withoutPunctuation(url: string): string {
  let end = url.length;
  for (; ; end--) {
    const last = url.charAt(end - 1);
    const opener = { ')': '(', ']': '[', '}': '{' }[last];
    const count = (character: string): number => url.slice(0, end).split(character).length;
    if (opener ? count(opener) >= count(last) : !".,;:!?'".includes(last)) return url.slice(0, end);
  }
}

function unescaped(text: string, { start, end }: Span, escapes: Escapes): string {
  const link = text.slice(start, end);
  if (escapes === 'json') {
    return link.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code: string | undefined, character: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : character,
    );
  }
  const isInCdata = text.lastIndexOf('<![CDATA[', start) > text.lastIndexOf(']]>', start);
  if (escapes === 'none' || isInCdata) return link;
  return link.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/gi, (_, code?: string, name = '') =>
    code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[(name as string).toLowerCase()]!,
  );
}
