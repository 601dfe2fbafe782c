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
  /** On the first line of a definition over several lines: all of it. */
  readonly whole?: Token;
  /** A later line of such a definition. */
  readonly goesOn?: boolean;
  /** Starts a value that goes on below, but is no such definition or is never closed. */
  readonly isUnclosed?: boolean;
}

const DEFINITION = /^@([^\s=:(){}"']+)\s*:?=/;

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
  readonly lines: SourceLine[];
  readonly end: number;
}

export function classify(raw: string, rawStart: number): SourceLine {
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
