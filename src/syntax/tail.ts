import type { Cursor } from './cursor';
import { readDefinition } from './definitions';
import { directiveOn, leadsCommentedRequest, readLateDirective } from './misplaced';
import { isNodeBlock, isScript, readScript, refuseNodeBlock } from './scripts';
import { slice, spanOf, type SourceLine } from './source-line';
import { isCurl, isPastedResponse, isRunOrImport, opensStatement } from './statements';
import type { Directive, SaveNode, ScriptNode, Span, Token } from './tree';

const SUBJECT = /^\?\?\s*(?:status|duration|header|body|xpath|js)(?:\s|[!=]=|[<>])/i;
const MARKED_LINE = /^(?:>>!?(?:\s|$|[\w.{-][^\s./]*[./]\S*$|\/)|<>\s|\?\?(?:\s|$))/;
const AFTER_RESPONSE = 'This never runs: it follows a pasted response, not a request. Move it below its request.';

/** What follows the body: handlers, assertions, saves and links to earlier responses. */
export interface Tail {
  readonly scriptsAfter: ScriptNode[];
  readonly assertions: Token[];
  readonly saves: SaveNode[];
  readonly responseLinks: Token[];
  /** Only `@sha256` counts here. */
  readonly directives: Directive[];
}

/** 0 if it is empty. */
export function endOfTail({ scriptsAfter, assertions, saves, responseLinks, directives }: Tail): number {
  return Math.max(
    endOfLast(scriptsAfter),
    endOfLast(assertions),
    endOfLast(saves),
    endOfLast(responseLinks),
    endOfLast(directives),
  );
}

function endOfLast(nodes: readonly Span[]): number {
  return nodes.at(-1)?.end ?? 0;
}

export function isTailLine(line: SourceLine): boolean {
  return isMarked(line) || isScript(line, '>') || isNodeBlock(line) || isSpread(line);
}

function isMarked({ text }: SourceLine): boolean {
  return MARKED_LINE.test(text) || SUBJECT.test(text);
}

export function isAssertion(line: SourceLine): boolean {
  return line.text.startsWith('??') && isMarked(line);
}

/** A stricter test for a handler, an assertion or a save, where the line could as well be prose. */
export function isPlainlyAction(line: SourceLine): boolean {
  return SUBJECT.test(line.text) || isScript(line, '>') || (/^>>!?\s*\S+$/.test(line.text) && isMarked(line));
}

/** httpYac's `...headers` */
export function isSpread(line: SourceLine): boolean {
  return line.text.startsWith('...') && /^\.{3}[A-Za-z_$][\w$]*$/.test(line.raw);
}

export function refuseSpread(cursor: Cursor, line: SourceLine): void {
  cursor.report('error', 'unsupported', line, "httpYac's spreading of an object into headers is not supported.");
}

/** Reads to the end of the block, or up to the comments above a next request that has no `###`. */
export function readTail(cursor: Cursor): Tail {
  const tail: Tail = { scriptsAfter: [], assertions: [], saves: [], responseLinks: [], directives: [] };
  let hasStrayText = false;
  for (;;) {
    const position = cursor.afterTrivia();
    const line = cursor.peek(position);
    if (line && (opensStatement(line) || isCurl(line))) return tail;
    for (; cursor.position < position; cursor.position++) {
      const trivia = cursor.peek();
      if (trivia) readDefinition(cursor, trivia);
      readLateDirective(cursor, cursor.position, tail.directives);
    }
    if (!line) return tail;
    if (isScript(line, '>')) {
      tail.scriptsAfter.push(readScript(cursor, line));
    } else if (isNodeBlock(line)) {
      refuseNodeBlock(cursor, line);
    } else if (isPastedResponse(line)) {
      readPastedResponse(cursor, tail);
    } else {
      cursor.position++;
      if (isMarked(line)) readMarkedLine(cursor, tail, line);
      else if (isSpread(line)) refuseSpread(cursor, line);
      else if (!hasStrayText) {
        hasStrayText = true;
        cursor.report(
          'error',
          'stray-text',
          line,
          'This text follows the end of the request. Start a new request with `###`, or a comment with `#`.',
        );
      }
    }
  }
}

/**
 * Skips to the end of the block or to a `run` line. The checks and saves on the way go to the tail of the request
 * above; with no such request, or another one between, they are errors.
 */
export function readPastedResponse(cursor: Cursor, above: Tail | undefined): void {
  let tail = above;
  cursor.position++;
  for (let line = cursor.peek(); line; line = cursor.peek()) {
    const isText = line.kind === 'text';
    if (isText && isRunOrImport(line)) return;
    const directive = directiveOn(line);
    const isDigest = directive?.key === 'sha256' && !leadsCommentedRequest(cursor, cursor.position);
    const script = isText && isScript(line, '>') ? readScript(cursor, line) : undefined;
    if (!script) cursor.position++;
    if (isDigest || (isText && (isAssertion(line) || isPlainlyAction(line)))) {
      if (!tail) cursor.report('error', 'never-runs', script ?? line, AFTER_RESPONSE);
      else if (script) tail.scriptsAfter.push(script);
      else if (directive) tail.directives.push(directive);
      else readMarkedLine(cursor, tail, line);
    } else if (tail && isText && opensStatement(line)) {
      const message = 'This is skipped with the pasted response above it. Put `###` before it to start a new request.';
      cursor.report('warning', 'missing-separator', line, message);
      tail = undefined;
    }
  }
}

function readMarkedLine(cursor: Cursor, tail: Tail, line: SourceLine): void {
  const overwrite = line.text.startsWith('>>!');
  const rest = slice(line, overwrite ? 3 : 2);
  if (line.text.startsWith('??')) tail.assertions.push(rest);
  else if (line.text.startsWith('<>')) tail.responseLinks.push(rest);
  else if (rest.text === '')
    cursor.report('error', 'invalid-directive', line, '`>>` needs the path of a file or folder.');
  else tail.saves.push({ ...spanOf(line), path: rest, overwrite });
}
