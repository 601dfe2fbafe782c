import type { LineIndex } from './lines';
import type { Span, Token, VariableDefinition } from './tree';

/** What a line is where comments and definitions are allowed. A script or a body may still take it as its text. */
export type LineKind = 'blank' | 'comment' | 'definition' | 'separator' | 'text';

/** The token is the line without the white space around it. */
export interface SourceLine extends Token {
  readonly kind: LineKind;
  /** The whole line, without its line end. */
  readonly raw: string;
  readonly rawStart: number;
  /** Part of a block comment that stands on lines of its own. */
  readonly isInBlockComment?: boolean;
}

const DEFINITION = /^@([^\s=:(){}"']+)\s*:?=/;
const BYTE_ORDER_MARK = 0xfeff;

export function isCommentText(trimmed: string): boolean {
  return trimmed.startsWith('#') || trimmed.startsWith('//');
}

/** Blank lines, comments and definitions, which may stand around any request. */
export function isTrivia(line: SourceLine): boolean {
  return line.kind !== 'text' && line.kind !== 'separator';
}

export function isIndented(line: SourceLine): boolean {
  return line.start > line.rawStart;
}

export function spanOf(first: Span, last: Span = first): Span {
  return { start: first.start, end: last.end };
}

/** A part of a token, without the white space around it. */
export function slice(token: Token, from: number, to: number = token.text.length): Token {
  const piece = token.text.slice(from, to);
  const rest = piece.trimStart();
  const text = rest.trimEnd();
  const start = token.start + from + piece.length - rest.length;
  return { text, start, end: start + text.length };
}

export function definitionIn(token: Token): VariableDefinition | undefined {
  const match = DEFINITION.exec(token.text);
  if (!match?.[1]) return undefined;
  const name = slice(token, 1, 1 + match[1].length);
  return { start: token.start, end: token.end, name, value: slice(token, match[0].length) };
}

/** One or more `###` lines, and all up to the next. Only the first block of a text may have no separator. */
export interface Block {
  readonly lines: readonly SourceLine[];
  readonly end: number;
}

/** One at a time, so that the lines of a large file need not all stay in memory while it is parsed. */
export function* readBlocks(text: string, index: LineIndex, firstLine = 0): Generator<Block> {
  let lines: SourceLine[] = [];
  let blockCommentStart = -1;
  for (let number = firstLine; number < index.count; number++) {
    const rawStart = index.startOf(number) + (number === 0 && text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0);
    const line = classify(text.slice(rawStart, index.endOf(number)), rawStart);
    if (line.kind === 'separator' && lines.length > 0 && lines[lines.length - 1]?.kind !== 'separator') {
      yield { lines, end: rawStart };
      lines = [];
      blockCommentStart = -1;
    }
    lines.push(line);
    if (blockCommentStart < 0 && line.text.startsWith('/*')) blockCommentStart = lines.length - 1;
    if (blockCommentStart >= 0 && line.text.includes('*/')) {
      if (line.text.indexOf('*/') === line.text.length - 2) markAsComment(lines, blockCommentStart);
      blockCommentStart = -1;
    }
  }
  yield { lines, end: text.length };
}

export function readLines(text: string, index: LineIndex): SourceLine[] {
  return [...readBlocks(text, index)].flatMap(({ lines }) => lines);
}

function classify(raw: string, rawStart: number): SourceLine {
  const rest = raw.trimStart();
  const text = rest.trimEnd();
  const start = rawStart + raw.length - rest.length;
  let kind: LineKind = 'text';
  if (text === '') kind = 'blank';
  else if (raw.startsWith('###')) kind = 'separator';
  else if (isCommentText(text)) kind = 'comment';
  else if (text.startsWith('@') && DEFINITION.test(text)) kind = 'definition';
  return { kind, text, start, end: start + text.length, raw, rawStart };
}

function markAsComment(lines: SourceLine[], from: number): void {
  for (const line of lines.splice(from)) lines.push({ ...line, kind: 'comment', isInBlockComment: true });
}
