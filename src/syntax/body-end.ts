import type { BodyKind } from './body-format';
import type { Cursor } from './cursor';
import { includeIn } from './include';
import { JsonBalance } from './json-balance';
import { isPlainlyRequestLine } from './request-line';
import { isInlineScript, isNodeBlock } from './scripts';
import { isTrivia, type SourceLine } from './source-line';
import { isPastedResponse, opensStatement } from './statements';
import { isSpread, isTailLine } from './tail';

/** The position of the first line that cannot be body: the tail, the next request, or the end of the block. */
export function findBodyEnd(cursor: Cursor, kind: BodyKind): number {
  const { format, mediaType } = kind;
  const holdsRequests = /^(?:application|message)\/http$/.test(mediaType);
  const balance = new JsonBalance();
  let isEmpty = true;
  const lastBoundary = format === 'multipart' ? lastBoundaryOf(cursor) : -1;
  let position = cursor.position;
  for (let line = cursor.peek(position); line; line = cursor.peek(++position)) {
    if (isTrivia(line)) continue;
    if (
      isSpread(line)
        ? format === 'json' && balance.isComplete
        : position > lastBoundary && startsTail(cursor, position, line, kind)
    )
      break;
    if (balance.isComplete && !holdsRequests) {
      if (opensStatement(line) || (isPastedResponse(line) && (!isEmpty || mediaType === ''))) break;
    } else if (!holdsProse(kind) && isPlainlyRequestLine(line.text)) {
      const message = 'This line is sent as part of the body above. Put `###` before it to start a new request.';
      cursor.report('warning', 'missing-separator', line, message);
    }
    if (format !== 'json' || !includeIn(line)) balance.feed(line.text);
    isEmpty = false;
  }
  return position;
}

/** Up to its closing boundary, a multipart body may hold any line. Without one, this is -1. */
function lastBoundaryOf(cursor: Cursor): number {
  let position = cursor.afterTrivia();
  const closing = `${cursor.peek(position)?.text}--`;
  if (!closing.startsWith('--')) return -1;
  for (let line = cursor.peek(position); line; line = cursor.peek(++position)) {
    if (line.text === closing) return position;
    if (isInlineScript(line, '>')) break;
  }
  return -1;
}

function holdsProse({ format }: BodyKind): boolean {
  return format === 'text' || format === 'multipart' || format === 'xml';
}

/** In free text, `>> quoted words` inside a paragraph is text, and `{{` may open a template. */
function startsTail(cursor: Cursor, position: number, line: SourceLine, kind: BodyKind): boolean {
  if (isInlineScript(line, '<') || isInlineScript(line, '>')) return true;
  if (!isTailLine(line)) return false;
  if (!holdsProse(kind)) return true;
  if (isNodeBlock(line)) return kind.mediaType === '';
  const next = cursor.peek(position + 1);
  const startsParagraph = position === cursor.position || cursor.lines[position - 1]?.kind === 'blank';
  return startsParagraph || !next || isTrivia(next) || isTailLine(next);
}
