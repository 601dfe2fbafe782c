import type { Cursor } from './cursor';
import { slice, spanOf, type SourceLine } from './source-line';
import type { ScriptNode, Token } from './tree';

const INLINE_SCRIPT = /^[<>]\s*\{%/;
const SCRIPT_FILE = /^[<>]\s+\S.*\.[cm]?js$/;
const NODE_BLOCK = /^\{\{(?:\+?@?[a-zA-Z]*)$/;

export function isInlineScript(line: SourceLine, mark: '<' | '>'): boolean {
  return line.text.startsWith(mark) && INLINE_SCRIPT.test(line.text);
}

export function isScript(line: SourceLine, mark: '<' | '>'): boolean {
  return line.text.startsWith(mark) && (INLINE_SCRIPT.test(line.text) || SCRIPT_FILE.test(line.text));
}

/** Reads the script that starts at the cursor's line. */
export function readScript(cursor: Cursor, first: SourceLine): ScriptNode {
  const opener = INLINE_SCRIPT.exec(first.text)?.[0];
  if (opener === undefined) {
    cursor.position++;
    return { ...spanOf(first), path: slice(first, 1) };
  }
  const start = first.start + opener.length;
  const code = (end: number): Token => ({ text: cursor.text.slice(start, end), start, end });
  let last = first;
  for (let line = cursor.peek(); line; line = cursor.peek()) {
    cursor.position++;
    if (line.kind !== 'blank') last = line;
    const end = line.start + line.text.lastIndexOf('%}');
    // `%}` inside a string, as in `${share}%}`, has more code after it.
    if (end >= Math.max(start, line.start) && /^\s*($|#|\/\/)/.test(cursor.text.slice(end + 2, line.end))) {
      return { start: first.start, end: end + 2, code: code(end) };
    }
  }
  cursor.report('error', 'unclosed-script', { start: first.start, end: start }, 'This script has no closing `%}`.');
  return { ...spanOf(first, last), code: code(last.end) };
}

/** httpYac's `{{` … `}}` on lines of their own. */
export function isNodeBlock(line: SourceLine): boolean {
  return line.text.startsWith('{{') && NODE_BLOCK.test(line.text);
}

export function refuseNodeBlock(cursor: Cursor, first: SourceLine): void {
  const message = "httpYac's Node script blocks are not supported. Use `< {% … %}` or `> {% … %}`.";
  cursor.report('error', 'unsupported', first, message);
  for (let line = cursor.peek(); line; line = cursor.peek()) {
    cursor.position++;
    if (line.text === '}}') return;
  }
}
