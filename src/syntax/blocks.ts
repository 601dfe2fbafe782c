import { JsonBalance } from './json-balance';
import type { LineIndex } from './lines';
import { readRequestLine } from './request-line';
import { isScript } from './scripts';
import { classify, definitionIn, type Block, type SourceLine } from './source-line';
import { isPastedResponse, opensStatement } from './statements';
import { isTailLine } from './tail';

const BYTE_ORDER_MARK = 0xfeff;
const OPENS_JSON = /^(?:\[|\{(?!\{))/;
const SCRIPT_OR_CHECK = /^(?:[<>]|\?\?|%\})/;

/** One at a time, so that the lines of a large file need not all stay in memory while it is parsed. */
export function* readBlocks(text: string, index: LineIndex, firstLine = 0): Generator<Block, undefined> {
  let lines: SourceLine[] = [];
  let blockCommentStart = -1;
  let hasDefinition = false;
  for (let number = firstLine; number < index.count; number++) {
    const rawStart = index.startOf(number) + (number === 0 && text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0);
    const line = classify(text.slice(rawStart, index.endOf(number)), rawStart);
    if (line.kind === 'separator' && lines.length > 0 && lines[lines.length - 1]?.kind !== 'separator') {
      if (hasDefinition) joinDefinitions(lines, text);
      yield { lines, end: rawStart };
      lines = [];
      blockCommentStart = -1;
      hasDefinition = false;
    }
    lines.push(line);
    hasDefinition ||= line.kind === 'definition';
    if (blockCommentStart < 0 && line.text.startsWith('/*')) blockCommentStart = lines.length - 1;
    if (blockCommentStart >= 0 && line.text.includes('*/')) {
      if (line.text.indexOf('*/') === line.text.length - 2) markAsComment(lines, blockCommentStart);
      blockCommentStart = -1;
    }
  }
  if (hasDefinition) joinDefinitions(lines, text);
  yield { lines, end: text.length };
}

export function readLines(text: string, index: LineIndex): SourceLine[] {
  return [...readBlocks(text, index)].flatMap(({ lines }) => lines);
}

function markAsComment(lines: SourceLine[], from: number): void {
  for (const line of lines.splice(from)) lines.push({ ...line, kind: 'comment', isInBlockComment: true });
}

/** A value that opens a bracket goes on to the line that closes it. */
function joinDefinitions(lines: SourceLine[], text: string): void {
  lines.forEach((line, first) => {
    const value = line.kind === 'definition' && !line.goesOn ? definitionIn(line)?.value.text : undefined;
    if (value === undefined) return;
    if (!OPENS_JSON.test(value)) {
      if (looksUnfinished(value) && isLooseText(lines[first + 1])) lines[first] = { ...line, isUnclosed: true };
      return;
    }
    const last = closingLineOf(value, lines, first);
    const end = last === undefined ? undefined : lines[last]?.end;
    if (last === undefined || end === undefined) {
      if (hasMembersBelow(lines, first)) lines[first] = { ...line, isUnclosed: true };
    } else if (last > first) {
      lines[first] = { ...line, whole: { text: text.slice(line.start, end), start: line.start, end } };
      lines.slice(first + 1, last + 1).forEach((inner, offset) => {
        lines[first + 1 + offset] = { ...inner, kind: 'definition', goesOn: true };
      });
    }
  });
}

function closingLineOf(value: string, lines: readonly SourceLine[], first: number): number | undefined {
  const balance = new JsonBalance();
  balance.feed(value);
  let last = first;
  while (balance.isOpen) {
    const line = lines[++last];
    if (!line || line.kind === 'definition') return undefined;
    if (line.kind !== 'text') continue;
    if (opensStatement(line) || SCRIPT_OR_CHECK.test(line.text)) return undefined;
    balance.feed(line.text);
  }
  return last;
}

/** Tells a value that lacks its end from one that is just a bracket, as in `@open = {`. */
function hasMembersBelow(lines: readonly SourceLine[], first: number): boolean {
  let position = first + 1;
  while (lines[position]?.kind === 'comment') position++;
  const next = lines[position];
  if (next?.kind !== 'text' || opensStatement(next) || SCRIPT_OR_CHECK.test(next.text)) return false;
  return /^(?:["'[]|\{(?!\{)|-?\d[\d.]*,?$)/.test(next.text) || (/^\s/.test(next.raw) && !readRequestLine(next));
}

/** Leaves a bracket, a quote or an element open, or ends as a continued line does. */
function looksUnfinished(value: string): boolean {
  if (/[[{(]$|\s\\$/.test(value)) return true;
  if (/^["'`]/.test(value)) return !value.includes(value.charAt(0), 1) || /^"{3}[^"]*$/.test(value);
  return /^<[?\w]/.test(value) && !/<\/[^<]*>$|\/>$/.test(value);
}

/** Text that means nothing on its own. */
export function isLooseText(line: SourceLine | undefined): boolean {
  if (line?.kind !== 'text' || /^[\w-]+:/.test(line.raw)) return false;
  if (opensStatement(line) || isTailLine(line) || isScript(line, '<') || isPastedResponse(line)) return false;
  return !readRequestLine(line);
}
