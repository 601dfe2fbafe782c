import { mediaTypeOf } from '../headers';
import { dropsCommentLines, formatOfFirstLine, formatOfMediaType } from './body-format';
import type { Cursor } from './cursor';
import { directiveIn } from './directives';
import { JsonBalance } from './json-balance';
import { isPlainlyRequestLine, WEBSOCKET_METHODS } from './request-line';
import { isInlineScript, isNodeBlock } from './scripts';
import { definitionIn, isIndented, isTrivia, slice, spanOf, type SourceLine } from './source-line';
import { isPastedResponse, opensStatement } from './statements';
import { isSpread, isTailLine } from './tail';
import type { BodyFormat, BodyLine, BodyNode, HeaderNode, Include } from './tree';

const INCLUDE = /^<(@[\w-]*)?\s+(?=\S)/;
const METHODS_WITH_BODY = new Set(['POST', 'PUT', 'PATCH']);

/** What the head says about the body. The media type is empty where it is missing or comes from a variable. */
interface BodyKind {
  readonly format: BodyFormat;
  readonly mediaType: string;
}

/** Reads from the end of the head, and stops before the comments and definitions that follow the body. */
export function readBody(cursor: Cursor, method: string, headers: readonly HeaderNode[]): BodyNode | undefined {
  if (!cursor.peek()) return undefined;
  const kind = kindOf(method, headers, cursor.peek(cursor.afterTrivia()));
  const region = cursor.lines.slice(cursor.position, findEnd(cursor, kind));
  const keepsLeadingComments = kind.mediaType.startsWith('text/');
  let first = region.findIndex((line) => line.kind === 'text');
  let last = region.findLastIndex((line) => line.kind === 'text');
  if (keepsLeadingComments) {
    const firstWritten = region.findIndex((line) => line.kind === 'comment' || line.kind === 'text');
    // A body may be nothing but a Markdown heading.
    if (first < 0 && firstWritten === 1 && METHODS_WITH_BODY.has(method) && !isDirective(region[1])) last = 1;
    if (last >= 0) first = firstWritten;
  }
  const firstLine = region[first];
  if (!firstLine) return undefined;
  const dropsComments = dropsCommentLines(kind.format, kind.mediaType);
  while (!dropsComments && isAttached(region[last + 1])) last++;
  if (!region.slice(0, first).some((line) => line.kind === 'blank')) {
    cursor.report(
      'hint',
      'missing-blank-line',
      firstLine,
      'This line is no header, so the body starts here. A blank line before it makes that plain.',
    );
  }

  const lines: (BodyLine | Include)[] = [];
  region.slice(0, last + 1).forEach((line, index) => {
    const definition =
      line.kind === 'definition' && (index < first || kind.format === 'json') ? definitionIn(line) : undefined;
    if (definition) cursor.variables.push(definition);
    else if (index >= first && !(dropsComments && line.kind === 'comment'))
      lines.push(includeIn(line) ?? asBodyLine(line));
  });
  cursor.position += last + 1;
  return { ...spanOf(lines[0] ?? firstLine, lines.at(-1)), format: kind.format, lines };
}

function isDirective(line: SourceLine | undefined): boolean {
  return line !== undefined && directiveIn(line) !== undefined;
}

/** A comment or definition with no blank line between it and the body. */
function isAttached(line: SourceLine | undefined): boolean {
  return line !== undefined && line.kind !== 'blank';
}

function kindOf(method: string, headers: readonly HeaderNode[], firstLine: SourceLine | undefined): BodyKind {
  const valueOf = (name: string): string =>
    headers.find((header) => header.name?.text.toLowerCase() === name)?.value[0]?.text ?? '';
  const written = mediaTypeOf(valueOf('content-type'));
  const mediaType = written.includes('{{') ? '' : written;
  if (WEBSOCKET_METHODS.includes(method)) return { format: 'websocket', mediaType };
  if (method === 'GRAPHQL' || valueOf('x-request-type').toLowerCase() === 'graphql')
    return { format: 'graphql', mediaType };
  return { format: mediaType ? formatOfMediaType(mediaType) : formatOfFirstLine(firstLine?.text ?? ''), mediaType };
}

/** The position of the first line that cannot be body: the tail, the next request, or the end of the block. */
function findEnd(cursor: Cursor, { format, mediaType }: BodyKind): number {
  const holdsRequests = /^(?:application|message)\/http$/.test(mediaType);
  const holdsProse = format === 'text' || format === 'multipart' || format === 'xml';
  const balance = new JsonBalance();
  let position = cursor.position;
  let isEmpty = true;
  for (let line = cursor.peek(position); line; line = cursor.peek(++position)) {
    if (isTrivia(line)) continue;
    if (isInlineScript(line, '<')) break;
    if (isSpread(line)) {
      // In GraphQL this is a fragment, and in text it is text.
      if (format === 'json' && balance.isComplete) break;
    } else if (isTailLine(line) && (!holdsProse || endsProse(cursor, position, line, mediaType))) break;
    if (balance.isComplete && !holdsRequests) {
      if (opensStatement(line)) break;
      if (isPastedResponse(line) && (!isEmpty || mediaType === '')) break;
    } else if (!holdsProse && isPlainlyRequestLine(line.text)) {
      cursor.report(
        'warning',
        'missing-separator',
        line,
        'This line is sent as part of the body above. Put `###` before it to start a new request.',
      );
    }
    if (format !== 'json' || !includeIn(line)) balance.feed(line.text);
    isEmpty = false;
  }
  return position;
}

/** In free text, `>> quoted words` in the middle of a paragraph is text, and `{{` may open a template. */
function endsProse(cursor: Cursor, position: number, line: SourceLine, mediaType: string): boolean {
  if (isInlineScript(line, '>')) return true;
  if (isNodeBlock(line)) return mediaType === '';
  const next = cursor.peek(position + 1);
  return cursor.lines[position - 1]?.kind === 'blank' || !next || isTrivia(next) || isTailLine(next);
}

function includeIn(line: SourceLine): Include | undefined {
  const match = line.text.startsWith('<') ? INCLUDE.exec(line.text) : null;
  if (!match) return undefined;
  const path = slice(line, match[0].length);
  if (isIndented(line) && !/^\.{1,2}[\\/]/.test(path.text)) return undefined;
  return {
    kind: 'include',
    ...spanOf(line),
    path,
    substitutes: match[1] !== undefined,
    encoding: match[1]?.slice(1) || undefined,
  };
}

function asBodyLine({ raw, rawStart }: SourceLine): BodyLine {
  return { kind: 'line', text: raw, start: rawStart, end: rawStart + raw.length };
}
