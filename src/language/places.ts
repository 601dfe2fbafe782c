import type { LineIndex, Position } from '../syntax/lines';
import type { Span } from '../syntax/tree';

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** In lines and characters, since an editor may hold a file with other line ends than the disk does. */
export interface Place {
  readonly file: string;
  readonly range: Range;
}

export interface Edit extends Place {
  readonly text: string;
}

/** Replaces a span of the document at hand. */
export interface Replacement extends Span {
  readonly text: string;
}

export function rangeOf(lines: LineIndex, { start, end }: Span): Range {
  return { start: lines.positionAt(start), end: lines.positionAt(end) };
}

export function placeOf(file: string, lines: LineIndex, span: Span): Place {
  return { file, range: rangeOf(lines, span) };
}

/** A cursor just after the span counts too. */
export function touches(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}

export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}
