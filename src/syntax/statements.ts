import { isPlainlyRequestLine } from './request-line';
import { isInlineScript } from './scripts';
import { definitionIn, slice, spanOf, type SourceLine } from './source-line';
import type { ImportNode, RunNode, Token } from './tree';

const REQUEST_FILE = /\.(?:http|rest)$/i;

export function importIn(line: SourceLine): ImportNode | undefined {
  if (!/^import\s/.test(line.text) || !REQUEST_FILE.test(line.text)) return undefined;
  return { ...spanOf(line), path: slice(line, 'import'.length) };
}

export function runIn(line: SourceLine): RunNode | undefined {
  if (!/^run\s/.test(line.text)) return undefined;
  const open = line.text.endsWith(')') ? line.text.search(/\( ?@/) : -1;
  const target = slice(line, 'run'.length, open < 0 ? undefined : open);
  const overrides =
    open < 0
      ? []
      : splitOverrides(slice(line, open + 1, line.text.length - 1)).flatMap((piece) => definitionIn(piece) ?? []);
  if (target.text.startsWith('#')) return { ...spanOf(line), kind: 'request', target: slice(target, 1), overrides };
  return REQUEST_FILE.test(target.text) ? { ...spanOf(line), kind: 'file', target, overrides } : undefined;
}

/** A value may hold commas; only one before an `@` ends it. */
function splitOverrides(list: Token): Token[] {
  const pieces: Token[] = [];
  let from = 0;
  for (const comma of list.text.matchAll(/,(?=\s*@)/g)) {
    pieces.push(slice(list, from, comma.index));
    from = comma.index + 1;
  }
  return [...pieces, slice(list, from)];
}

export function isCurl(line: SourceLine): boolean {
  return /^(?:\$\s+)?curl(?:\.exe)?(?:\s|$)/i.test(line.text);
}

export function isPastedResponse(line: SourceLine): boolean {
  return /^HTTP\/[\d.]+\s+\d{3}\b/.test(line.text);
}

/** Whether the line begins something new, although no `###` stands before it. */
export function opensStatement(line: SourceLine): boolean {
  return isPlainlyRequestLine(line.text) || isInlineScript(line, '<') || runIn(line) !== undefined;
}
