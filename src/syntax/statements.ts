import { isPlainlyRequestLine } from './request-line';
import { readRunLine, REQUEST_FILE } from './run-line';
import { isInlineScript } from './scripts';
import { slice, spanOf, type SourceLine } from './source-line';
import type { ImportNode } from './tree';

export function importIn(line: SourceLine): ImportNode | undefined {
  if (!/^import\s/.test(line.text) || !REQUEST_FILE.test(line.text)) return undefined;
  return { ...spanOf(line), path: slice(line, 'import'.length) };
}

export function isCurl(line: SourceLine): boolean {
  return /^(?:\$\s+)?curl(?:\.exe)?(?:\s|$)/i.test(line.text);
}

/** A stricter test, for a line that could as well be a sentence about curl. */
export function isPlainlyCurl(line: SourceLine): boolean {
  return isCurl(line) && /curl(?:\.exe)?\s+(?:--?\w|["'^\\`]|\{\{|[\w-]+[.:]\S|localhost)/i.test(line.text);
}

export function isPastedResponse(line: SourceLine): boolean {
  return /^HTTP\/[\d.]+\s+\d{3}\b/.test(line.text);
}

export function isRunOrImport(line: SourceLine): boolean {
  return readRunLine(line) !== undefined || importIn(line) !== undefined;
}

/** Whether the line begins something new, although no `###` stands before it. */
export function opensStatement(line: SourceLine): boolean {
  return isPlainlyRequestLine(line.text) || isInlineScript(line, '<') || isRunOrImport(line) || isPlainlyCurl(line);
}
