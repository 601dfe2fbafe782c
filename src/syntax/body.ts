import { findBodyEnd } from './body-end';
import { bodyKindOf, delimiterOf, dropsCommentLines, expectsBody, type BodyKind } from './body-format';
import { compact } from './compact';
import type { Cursor } from './cursor';
import { readDefinition } from './definitions';
import { directiveIn } from './directives';
import { warnOfDroppedText } from './dropped-text';
import { BODY_START } from './head';
import { includeIn } from './include';
import { JsonBalance } from './json-balance';
import { directiveOn, readLateDirective } from './misplaced';
import { multipartMistakes } from './multipart';
import { closingDelimiterOf } from './open-multipart';
import { spanOf, type SourceLine } from './source-line';
import type { BodyLine, BodyNode, Directive, HeaderNode, Include, Message } from './tree';

/** A first line that names its format, and is no comment there: of a script, RAML, a playlist or cloud-init. */
const SIGNATURE = /^#(?:!\s?\/|%[A-Z]|EXTM3U|cloud-config\b)/;

/** Reads from the end of the head, and stops before the comments and definitions that follow the body. */
export function readBody(
  cursor: Cursor,
  method: string,
  headers: readonly HeaderNode[],
  directives: Directive[],
): Pick<Message, 'body' | 'isOpenEnded'> {
  if (cursor.onlyBlanksRemain()) return {};
  const firstText = cursor.peek(cursor.afterTrivia())?.text ?? '';
  const kind = bodyKindOf(method, headers, firstText);
  const delimiter = delimiterOf(kind, firstText);
  const closedAt = delimiter === undefined ? undefined : closingDelimiterOf(cursor, delimiter);
  if (closedAt !== undefined) cursor.extendPast(closedAt);
  const isOpenEnded = delimiter !== undefined && closedAt === undefined ? true : undefined;

  const region = cursor.lines.slice(cursor.position, findBodyEnd(cursor, method, kind, closedAt));
  const { first, last } = extentIn(region, kind, expectsBody(method));
  const firstLine = first < 0 ? undefined : region[first];
  if (!firstLine) return { isOpenEnded };
  const followsBlankLine = region.slice(0, first).some((line) => line.kind === 'blank');
  checkStart(cursor, firstLine, followsBlankLine, method, kind);

  const dropsComments = dropsCommentLines(kind);
  const lines: (BodyLine | Include)[] = [];
  for (let index = 0, line = region[0]; line && index <= last; line = region[++index]) {
    if (line.kind === 'definition' && (index < first || kind.format === 'json')) {
      readDefinition(cursor, line);
    } else if (index < first || (dropsComments && line.kind === 'comment')) {
      readLateDirective(cursor, cursor.position + index, directives);
    } else {
      lines.push(includeIn(line) ?? asBodyLine(line));
      if (line.rawStart >= (closedAt ?? 0)) refuseDigestInText(cursor, line);
    }
  }
  cursor.position += last + 1;
  if (lines.at(-1)?.kind === 'line') warnOfDroppedText(cursor, kind);
  const { start, end } = spanOf(lines[0] ?? firstLine, lines.at(-1));
  const format = kind.format === 'json' && areJsonLines(lines) ? 'ndjson' : kind.format;
  const body: BodyNode = { start, end, format, lines: compact(lines) };
  if (format === 'multipart')
    for (const mistake of multipartMistakes(body, kind.contentType)) cursor.problems.push(mistake);
  return { body, isOpenEnded };
}

/** Plain text is a body only by its place, so where that place is doubtful the user is told. */
function checkStart(cursor: Cursor, line: SourceLine, followsBlankLine: boolean, method: string, kind: BodyKind): void {
  const isPlainText = kind.format === 'text' && kind.contentType === '';
  const isMeant = BODY_START.test(line.text) || line.text.startsWith('{{');
  if (isPlainText && !isMeant && (method === 'GET' || method === 'HEAD' || method === 'DELETE')) {
    const message = /^[?&]/.test(line.text)
      ? 'This line is sent as the body, not in the URL. The URL goes on directly below the request line.'
      : `This text is sent as the body of the ${method} above it. Start a comment with \`#\`, or a new request with \`###\`.`;
    cursor.report('warning', 'unexpected-body', line, message);
  } else if (!followsBlankLine) {
    const message = 'This line is no header, so the body starts here. A blank line before it makes that plain.';
    cursor.report('hint', 'missing-blank-line', line, message);
  }
}

function refuseDigestInText(cursor: Cursor, line: SourceLine): void {
  const directive = directiveOn(line);
  if (directive?.key !== 'sha256') return;
  const message = 'This line would be sent as part of the body, and check nothing. Move it above the request line.';
  cursor.report('error', 'misplaced-directive', directive, message);
}

/** Bulk APIs take JSON lines as `application/json`, and refuse them without the last line end. */
function areJsonLines(lines: BodyNode['lines']): boolean {
  let count = 0;
  for (const line of lines) {
    if (line.kind === 'include') return false;
    const text = line.text.trim();
    if (text === '') continue;
    if (!/^[[{]/.test(text) || !/[\]}]$/.test(text) || (count === 0 && text.startsWith('{{')) || lines.length < 2)
      return false;
    const balance = new JsonBalance();
    balance.feed(text);
    if (!balance.isComplete) return false;
    count++;
  }
  return count > 1;
}

/** The first and last line of the body, without the comments around it; `first` is -1 if there is no body. */
function extentIn(region: readonly SourceLine[], kind: BodyKind, isExpected: boolean): { first: number; last: number } {
  const keepsComments = !dropsCommentLines(kind);
  // In CSS, SQL or JavaScript a block comment is content.
  const keepsBlockComments = keepsComments && isExpected && kind.mediaType !== '';
  const opening = keepsComments && isExpected ? region.find((line) => line.kind !== 'blank') : undefined;
  const signature = opening && SIGNATURE.test(opening.raw) ? opening : undefined;
  const isContent = (line: SourceLine): boolean =>
    line.kind === 'text' || (keepsBlockComments && line.isInBlockComment === true) || line === signature;
  let first = region.findIndex(isContent);
  let last = region.findLastIndex(isContent);
  if (kind.mediaType.startsWith('text/')) {
    const firstWritten = region.findIndex((line) => line.kind === 'comment' || line.kind === 'text');
    // A body may be nothing but a Markdown heading.
    const heading = firstWritten === 1 ? region[1] : undefined;
    if (first < 0 && isExpected && heading && !directiveIn(heading)) last = 1;
    if (last >= 0) first = firstWritten;
  }
  // A comment belongs to the body unless a blank line sets it apart.
  while (keepsComments && (region[last + 1]?.kind ?? 'blank') !== 'blank') last++;
  return { first, last };
}

function asBodyLine({ raw, rawStart }: SourceLine): BodyLine {
  return { kind: 'line', text: raw, start: rawStart, end: rawStart + raw.length };
}
