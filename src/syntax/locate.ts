import type { SourceLocation } from '../errors';
import type { HttpDocument, RequestNode } from './tree';

export function locationOf(file: string, document: HttpDocument, offset: number): SourceLocation {
  const { line, character } = document.lines.positionAt(offset);
  return { file, line: line + 1, column: character + 1 };
}

/** The request that holds the offset; between requests, the one in the same `###` block. */
export function requestAt(document: HttpDocument, offset: number): RequestNode | undefined {
  const { requests, text, lines } = document;
  const lineEnd = lines.endOf(lines.lineAt(offset));
  const index = requests.findLastIndex((request) => request.start <= lineEnd);
  const inOneBlock = (from: number, to: number): boolean => !/[\r\n]###/.test(text.slice(from, to));
  const above = requests[index];
  if (above && inOneBlock(above.end, lineEnd)) return above;
  const below = requests[index + 1];
  return below && inOneBlock(lineEnd, below.requestLine.start) ? below : undefined;
}
