import type { Cursor } from './cursor';
import { isNodeBlock, isScript, readScript, refuseNodeBlock } from './scripts';
import { definitionIn, slice, spanOf, type SourceLine } from './source-line';
import { isCurl, isPastedResponse, opensStatement } from './statements';
import type { SaveNode, ScriptNode, Span, Token } from './tree';

const MARKED_LINE =
  /^(?:>>!?(?:\s|$|[\w.{-][^\s./]*[./]\S*$|\/)|<>\s|\?\?(?:\s|$|(?:status|duration|header|body|xpath|js)\s))/;

/** What follows the body: handlers, assertions, saves and links to earlier responses. */
export interface Tail {
  readonly scriptsAfter: ScriptNode[];
  readonly assertions: Token[];
  readonly saves: SaveNode[];
  readonly responseLinks: Token[];
}

/** 0 if it is empty. */
export function endOfTail({ scriptsAfter, assertions, saves, responseLinks }: Tail): number {
  return Math.max(endOfLast(scriptsAfter), endOfLast(assertions), endOfLast(saves), endOfLast(responseLinks));
}

function endOfLast(nodes: readonly Span[]): number {
  return nodes.at(-1)?.end ?? 0;
}

export function isTailLine(line: SourceLine): boolean {
  return MARKED_LINE.test(line.text) || isScript(line, '>') || isNodeBlock(line) || isSpread(line);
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
  const tail: Tail = { scriptsAfter: [], assertions: [], saves: [], responseLinks: [] };
  let hasStrayText = false;
  for (;;) {
    const position = cursor.afterTrivia();
    const line = cursor.peek(position);
    if (line && (opensStatement(line) || isCurl(line))) return tail;
    for (; cursor.position < position; cursor.position++) {
      const trivia = cursor.peek();
      const definition = trivia?.kind === 'definition' ? definitionIn(trivia) : undefined;
      if (definition) cursor.variables.push(definition);
    }
    if (!line) return tail;
    if (isScript(line, '>')) {
      tail.scriptsAfter.push(readScript(cursor, line));
    } else if (isNodeBlock(line)) {
      refuseNodeBlock(cursor, line);
    } else if (isPastedResponse(line)) {
      cursor.skipBlock();
    } else {
      cursor.position++;
      if (MARKED_LINE.test(line.text)) readMarkedLine(cursor, tail, line);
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

function readMarkedLine(cursor: Cursor, tail: Tail, line: SourceLine): void {
  const overwrite = line.text.startsWith('>>!');
  const rest = slice(line, overwrite ? 3 : 2);
  if (line.text.startsWith('??')) tail.assertions.push(rest);
  else if (line.text.startsWith('<>')) tail.responseLinks.push(rest);
  else if (rest.text === '')
    cursor.report('error', 'invalid-directive', line, '`>>` needs the path of a file or folder.');
  else tail.saves.push({ ...spanOf(line), path: rest, overwrite });
}
