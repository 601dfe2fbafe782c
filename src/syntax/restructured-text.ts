import { LineIndex } from './lines';
import { HTTP_METHODS, readRequestLine } from './request-line';
import { classify, type SourceLine } from './source-line';
import { isPlainlyCurl, isRunOrImport } from './statements';

const ADORNMENT = /^([=\-~^"'`#*+_:.])\1{2,}$/;
const MARKUP =
  /^\.\. (?:[\w:|. -]{1,80}::|_[^:]{1,200}:)(?:\s|$)|:[a-z]{2,20}:`[^`]{1,200}`|`[^`]{1,200} <[^`>]{1,500}>`_/;
const WORD_AND_TARGET = /^([A-Za-z]+)\s+((?:[a-z]+:\/\/|\/|localhost\b)\S*|\{\{.*)(\s+HTTP\/[\d.]+)?$/;
const HEADER = /^[A-Z][\w-]*: ?\S/;

/**
 * `.rest` is also an extension of reStructuredText. Taking a request file for a document would hide its mistakes, so a
 * document must show markup of its own, and outside its examples nothing that is a request, or was meant to be one.
 */
export function isRestructuredText(file: string, text: string): boolean {
  if (!/\.rest$/i.test(file)) return false;
  const lines = new LineIndex(text);
  const lineAt = (number: number): SourceLine => classify(number < 0 ? '' : lines.textOf(number), 0);
  let hasMarkup = false;
  let isFirst = true;
  /** What is indented further than this belongs to a directive or a literal block. */
  let exampleIndent = Infinity;
  for (let number = 0; number < lines.count; number++) {
    const line = lineAt(number);
    if (line.kind === 'blank' || line.start > exampleIndent) continue;
    const below = lineAt(number + 1);
    if (ADORNMENT.test(line.text)) continue;
    if (isTitle(line, below, lineAt(number + 2))) hasMarkup = true;
    else if (belongsToRequestFile(line, below, isFirst, lineAt(number - 1).kind !== 'text')) return false;
    if (line.kind !== 'text') continue;
    hasMarkup ||= MARKUP.test(line.text);
    exampleIndent = /^\.\.(?:\s|$)|::$/.test(line.text) ? line.start : Infinity;
    isFirst = false;
  }
  return hasMarkup;
}

/** A row of `#` is how a request file separates too, so that counts only at the very length of a title in words. */
function isTitle(line: SourceLine, below: SourceLine, next: SourceLine): boolean {
  if (line.kind !== 'text' || !ADORNMENT.test(below.raw.trimEnd()) || below.text.length < line.text.length)
    return false;
  if (/^\w+\s+(?:https?:|\{\{)/.test(line.text)) return false;
  if (below.kind !== 'separator') return next.kind === 'blank' || !HEADER.test(next.text);
  return below.text.length === line.text.length && /^\w[\w ,.'()-]{3,}$/.test(line.text) && !readRequestLine(line);
}

function belongsToRequestFile(line: SourceLine, below: SourceLine, isFirst: boolean, opensParagraph: boolean): boolean {
  const { kind, text } = line;
  if (kind === 'separator' || kind === 'definition') return true;
  if (kind === 'comment') return /^(?:#+|\/\/)\s*@\w/.test(text);
  if (/^(?:\?\?\s|[<>]\s*\{%|\{\{\S)/.test(text) || /^(?:content-type|authorization|accept):\s/i.test(text))
    return true;
  if (isRunOrImport(line) || isPlainlyCurl(line)) return true;
  const [first = '', second = '', third] = text.split(/\s+/, 3);
  const hasMethod = HTTP_METHODS.includes(first.replace(/(?:https?:|[/{]).*/, ''));
  if (hasMethod && (third === undefined || (opensParagraph && /^(?:https?:|\{\{)/.test(second)))) return true;
  const [, word, , version] = WORD_AND_TARGET.exec(text) ?? [];
  if (word === undefined) return (isFirst || HEADER.test(below.text)) && /^https?:\S+$/.test(text);
  // A sentence such as "See https://example.com" starts with one capital, or goes on from the line above.
  const isSentence = /^[A-Z][a-z]*$/.test(word) ? !isLikeMethod(word) : word === word.toLowerCase() && !opensParagraph;
  return !isSentence || version !== undefined || HEADER.test(below.text);
}

/** With the letters of a method, in any order. */
function isLikeMethod(word: string): boolean {
  const letters = (text: string): string => [...new Set(text.toUpperCase())].sort().join('');
  return HTTP_METHODS.some((method) => letters(method) === letters(word));
}
