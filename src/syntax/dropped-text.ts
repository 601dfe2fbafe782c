// A `#` line at the end of a body is dropped as a comment. In prose it may as well be a heading, so the user is told.
import { type BodyKind, bodyKindOf } from './body-format';
import type { Cursor } from './cursor';
import { directiveOn, leadsCommentedRequest } from './misplaced';
import { type SourceLine, spanOf } from './source-line';
import { opensStatement } from './statements';
import type { Problem, RequestNode, Span } from './tree';

const PROSE_TYPE = /^text\/(?:(?:x-)?markdown|plain|csv|tab-separated-values)$/;
const COMMENTED_ACTION = /^#+\s*(?:\?\?|[<>])/;

/** For the cursor just after the last line of a body. */
export function warnOfDroppedText(cursor: Cursor, { mediaType }: BodyKind): void {
  if (!PROSE_TYPE.test(mediaType)) return;
  const end = cursor.afterTrivia();
  const next = cursor.peek(end);
  if (next && opensStatement(next)) return;
  let last = end;
  // What stands directly above a check is about that check.
  while (next && last > cursor.position && cursor.lines[last - 1]?.kind !== 'blank') last--;
  const text = textAtStartOf(cursor, cursor.position, last);
  if (text) cursor.problems.push(droppedText(text));
}

/** For the block at the cursor, which has no request: its title, if that may be the last heading of the body above. */
export function droppedHeading(cursor: Cursor, { method, headers, body }: RequestNode): Problem | undefined {
  if (body?.lines.at(-1)?.kind !== 'line' || !bodyKindOf(method, headers, '').mediaType.endsWith('markdown'))
    return undefined;
  const { lines } = cursor;
  const isOnlyText = lines.every((line) => line.kind !== 'text' && line.kind !== 'definition' && !directiveOn(line));
  const text = isOnlyText ? textAtStartOf(cursor, 0, lines.length) : undefined;
  return text && droppedText(text);
}

/** The `#` lines from a position on, up to the first line that is plainly no part of a body. */
function textAtStartOf(cursor: Cursor, from: number, to: number): Span | undefined {
  const found: SourceLine[] = [];
  for (let position = from, line = cursor.peek(from); line && position < to; line = cursor.peek(++position)) {
    if (line.kind === 'blank') continue;
    const isText = /^#[^@\p{L}\p{N}]*[\p{L}\p{N}]/u.test(line.text) && !COMMENTED_ACTION.test(line.text);
    if (!isText || leadsCommentedRequest(cursor, position - 1) || leadsCommentedRequest(cursor, position)) break;
    found.push(line);
  }
  return found[0] && spanOf(found[0], found.at(-1));
}

function droppedText({ start, end }: Span): Problem {
  const message =
    'This is not sent with the body above it. If it is part of that body, send the body with `< file`. If it is a comment, start it with `//`.';
  return { severity: 'warning', code: 'dropped-text', start, end, message };
}
