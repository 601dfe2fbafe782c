// Tells the parts of an assertion's line apart: placeholders, strings, code and its comment.
import { spacedOperatorIn, takesValue } from './operators';
import { detachedToken, placeholdersIn } from './placeholders';
import { isCommentText } from './source-line';

// Each may be left open, which keeps the search linear.
const STRING = /(["'`])(?:\\.?|(?!\1)[^\\])*(?:\1|$)/;
const COMMENT = /\/\*.*?(?:\*\/|$)|\/\/.*|(?<=\s)#.*/;
const PATTERN = /\/(?<=(?:^|[(,=:!&|?[{;>])\s*\/)(?:\\.?|\[(?:\\.?|[^\]\\])*(?:\]|$)|[^/\\[])*(?:\/|$)/;
const NOT_CODE = new RegExp(`${STRING.source}|(${COMMENT.source})|${PATTERN.source}`, 'gs');

/** The text after `??` up to its comment. After an operator that takes text there is none: all the rest is that text. */
export function withoutComment(text: string): string {
  const subject = /^[^\s=!<>]*/.exec(text)?.[0].toLowerCase() ?? '';
  if (subject === 'status' || subject === 'duration') {
    const start = withoutPlaceholders(text).search(/#|\/\//);
    return start < 0 ? text : text.slice(0, start).trimEnd();
  }
  const rest = text.slice(subject.length).trimStart();
  const code = subject === 'js' ? codeIn(rest) : rest;
  const upTo = (end: number): string => text.slice(0, text.length - rest.length + end);
  const place = spacedOperatorIn(code);
  if (!place) return upTo(code.trimEnd().length);
  return !takesValue(place.operator) && isCommentText(rest.slice(place.end).trim()) ? upTo(place.end) : text;
}

/** The text at its own length, with `~` for strings and regular expressions, and spaces for comments. */
export function codeIn(text: string): string {
  return text.replace(NOT_CODE, (piece, _quote, comment) => (comment ? ' ' : '~').repeat(piece.length));
}

/** The text at its own length, with `~` for each placeholder. */
export function withoutPlaceholders(text: string): string {
  return piecesOf(text)
    .map((piece, index) => (index % 2 === 1 ? '~'.repeat(piece.length) : piece))
    .join('');
}

/** Literal text and placeholders in turn. */
export function piecesOf(text: string): string[] {
  const pieces: string[] = [];
  let consumed = 0;
  for (const { start, end } of placeholdersIn(detachedToken(text))) {
    if (start < consumed) continue;
    pieces.push(text.slice(consumed, start), text.slice(start, end));
    consumed = end;
  }
  return [...pieces, text.slice(consumed)];
}
