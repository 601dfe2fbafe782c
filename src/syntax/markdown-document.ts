import { LineIndex } from './lines';
import { fencedLines, requestsOfMarkdown } from './markdown';
import { parse } from './parser';
import type { HttpDocument, Span } from './tree';

interface IndentedDocument extends HttpDocument {
  /** For each line, how much of its start is the indentation of a fence. */
  readonly margins: readonly number[];
}

/** The `http` fences as one request file. Their text is without the fence's indentation, and at its own offsets. */
export function parseMarkdown(markdown: string): HttpDocument {
  const text = requestsOfMarkdown(markdown);
  const lines = new LineIndex(text);
  const fenced = fencedLines(new LineIndex(markdown));
  const margins = fenced.map(({ margin }) => margin);
  if (margins.every((margin) => margin === 0)) return parse(text);

  // A lone CR and the LF of an emptied line below it would read as one line end.
  const lineEnd = (number: number): string =>
    text.slice(lines.endOf(number), lines.startOf(number + 1)).replace(/^\r$/, '\r\n');
  const flush = parse(fenced.map((line, number) => line.text + lineEnd(number)).join(''));
  const { requests, variables, imports, runs, problems } = flush;
  const nodes = withOffsets({ requests, variables, imports, runs, problems }, (offset) => {
    const { line, character } = flush.lines.positionAt(offset);
    return lines.startOf(line) + (margins[line] ?? 0) + character;
  });
  const document: IndentedDocument = { ...nodes, text, lines, margins };
  return document;
}

/** The indentation of the fence that a line stands in; empty in a request file. */
export function marginAt(document: HttpDocument, line: number): string {
  const start = document.lines.startOf(line);
  return isIndented(document) ? document.text.slice(start, start + (document.margins[line] ?? 0)) : '';
}

/** A part of a document as it would be written in a request file. */
export function writtenText(document: HttpDocument, { start, end }: Span): string {
  const text = document.text.slice(start, end);
  if (!isIndented(document)) return text;
  const first = document.lines.lineAt(start);
  return text
    .split(/(?<=\n|\r(?!\n))/)
    .map((line, index) => (index === 0 ? line : line.slice(document.margins[first + index])))
    .join('');
}

function isIndented(document: HttpDocument): document is IndentedDocument {
  return 'margins' in document;
}

/** A copy of any part of a tree. What several nodes share, such as a problem, stays shared. */
function withOffsets<Tree>(tree: Tree, move: (offset: number) => number): Tree {
  const copies = new Map<object, unknown>();
  const copy = (value: unknown, key?: string): unknown => {
    if (typeof value === 'number') return key === 'start' || key === 'end' ? move(value) : value;
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => copy(item));
    if (!copies.has(value))
      copies.set(value, Object.fromEntries(Object.entries(value).map(([name, member]) => [name, copy(member, name)])));
    return copies.get(value);
  };
  return copy(tree) as Tree;
}
