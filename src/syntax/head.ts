import type { Cursor } from './cursor';
import { readDefinition } from './definitions';
import { directiveOn } from './misplaced';
import { isNamedLikeHeader, refuseHeaderWithoutColon, standsAmongHeaders } from './missing-colon';
import { afterPlaceholder, isLonePlaceholder } from './placeholder-in-line';
import { splitVersion } from './request-line';
import { isIndented, slice, spanOf, type SourceLine } from './source-line';
import { isPastedResponse, opensStatement } from './statements';
import { isSpread, isTailLine, refuseSpread } from './tail';
import type { Directive, HeaderNode, Span, Token } from './tree';

const HEADER_NAME = /^[!#$%&'*+.^_`|~\w-]+(?=\s*:)/;
const HYPHENATED_NAME = /^[A-Z][A-Za-z\d]*-[A-Z][A-Za-z\d-]*$/;
export const BODY_START = /^(?:\{(?!\{[^{])|\[|<|--)/;

/** What follows the method, up to the blank line or the body. */
export interface Head {
  readonly url: Token[];
  version?: Token;
  readonly headers: HeaderNode[];
  readonly directives: Directive[];
}

/** Reads from the line after the request line. */
export function readHead(cursor: Cursor, target: Token): Head {
  const head: Head = { url: [], headers: [], directives: [] };
  addUrlPiece(head, target);
  let checkedUpTo = 0;
  for (let line = cursor.peek(); line && line.kind !== 'blank'; line = cursor.peek()) {
    if (line.kind === 'text') {
      if (!readHeadLine(cursor, head, line)) break;
    } else {
      // Comments directly above the next request are that request's.
      if (cursor.position >= checkedUpTo) {
        checkedUpTo = cursor.position;
        while (isCommentOrDefinition(cursor.peek(checkedUpTo))) checkedUpTo++;
        const next = cursor.peek(checkedUpTo);
        if (next && opensStatement(next)) break;
      }
      readTrivia(cursor, line, head.directives);
    }
    cursor.position++;
  }
  return head;
}

function isCommentOrDefinition(line: SourceLine | undefined): boolean {
  return line?.kind === 'comment' || line?.kind === 'definition';
}

/** Gives the directive, if the line is one. */
export function readTrivia(cursor: Cursor, line: SourceLine, directives: Directive[]): Directive | undefined {
  readDefinition(cursor, line);
  const directive = directiveOn(line);
  if (directive) directives.push(directive);
  return directive;
}

/** False if the line is no part of the head. */
function readHeadLine(cursor: Cursor, head: Head, line: SourceLine): boolean {
  const name = headerNameIn(line.text);
  if (name !== undefined && !line.text.startsWith('://', name.length)) {
    const value = slice(line, line.text.indexOf(':', name.length) + 1);
    head.headers.push({ start: line.start, end: line.end, name: slice(line, 0, name.length), value: [value] });
    return true;
  }
  if (isSpread(line)) {
    refuseSpread(cursor, line);
    return true;
  }
  if (isTailLine(line) || opensStatement(line)) return false;
  const previous = head.headers.at(-1);
  const continues = isIndented(line) && !BODY_START.test(line.text);
  if (isNamedLikeHeader(line) && !(continues && previous && indentOf(cursor, previous) < indentOf(cursor, line))) {
    refuseHeaderWithoutColon(cursor, line);
  } else if (!previous && (continues || /^[?&]/.test(line.text) || splitVersion(line).url.text === '')) {
    addUrlPiece(head, slice(line, 0));
  } else if (isLonePlaceholder(line.text) && !(continues && previous?.name)) {
    head.headers.push({ ...spanOf(line), name: undefined, value: [slice(line, 0)] });
  } else if (previous?.name && continues) {
    fold(head.headers, previous, slice(line, 0));
  } else if (HYPHENATED_NAME.test(line.text)) {
    // REST Client reads a name without a colon as a header with an empty value.
    head.headers.push({ ...spanOf(line), name: slice(line, 0), value: [slice(line, line.text.length)] });
  } else if (!isPastedResponse(line) && standsAmongHeaders(cursor, line)) {
    refuseHeaderWithoutColon(cursor, line);
  } else {
    return false;
  }
  return true;
}

function headerNameIn(text: string): string | undefined {
  if (/^[?&]/.test(text)) return undefined;
  const plain = HEADER_NAME.exec(text)?.[0];
  if (plain !== undefined) return plain;
  const open = /^[\w-]*(?=\{\{)/.exec(text)?.[0].length;
  const close = open === undefined ? undefined : afterPlaceholder(text, open);
  const rest = close === open ? undefined : /^[\w-]*(?=\s*:)/.exec(text.slice(close))?.[0];
  return rest === undefined ? undefined : text.slice(0, close) + rest;
}

function indentOf({ index }: Cursor, { start }: Span): number {
  return index.positionAt(start).character;
}

function fold(headers: HeaderNode[], header: HeaderNode, piece: Token): void {
  const value = header.value as Token[];
  value.push(piece);
  headers[headers.length - 1] = { ...header, end: piece.end, value };
}

function addUrlPiece(head: Head, piece: Token): void {
  const { url, version } = splitVersion(piece);
  head.version = version ?? head.version;
  if (/^[?&]\s/.test(url.text)) head.url.push(slice(url, 0, 1), slice(url, 1));
  else if (url.text !== '') head.url.push(url);
}
