import { findBodyEnd } from './body-end';
import { bodyKindOf, dropsCommentLines, type BodyKind } from './body-format';
import { compact } from './compact';
import type { Cursor } from './cursor';
import { directiveIn } from './directives';
import { includeIn } from './include';
import { definitionIn, spanOf, type SourceLine } from './source-line';
import type { BodyLine, BodyNode, HeaderNode, Include } from './tree';

const METHODS_WITH_BODY = new Set(['POST', 'PUT', 'PATCH']);

/** Reads from the end of the head, and stops before the comments and definitions that follow the body. */
export function readBody(cursor: Cursor, method: string, headers: readonly HeaderNode[]): BodyNode | undefined {
  if (cursor.onlyBlanksRemain()) return undefined;
  const kind = bodyKindOf(method, headers, cursor.peek(cursor.afterTrivia())?.text ?? '');
  const region = cursor.lines.slice(cursor.position, findBodyEnd(cursor, kind));
  const { first, last } = extentIn(region, kind, METHODS_WITH_BODY.has(method));
  const firstLine = first < 0 ? undefined : region[first];
  if (!firstLine) return undefined;
  if (!region.slice(0, first).some((line) => line.kind === 'blank')) {
    const message = 'This line is no header, so the body starts here. A blank line before it makes that plain.';
    cursor.report('hint', 'missing-blank-line', firstLine, message);
  }

  const dropsComments = dropsCommentLines(kind);
  const lines: (BodyLine | Include)[] = [];
  for (let index = 0, line = region[0]; line && index <= last; line = region[++index]) {
    const defines = line.kind === 'definition' && (index < first || kind.format === 'json');
    const definition = defines ? definitionIn(line) : undefined;
    if (definition) cursor.variables.push(definition);
    else if (index >= first && !(dropsComments && line.kind === 'comment'))
      lines.push(includeIn(line) ?? asBodyLine(line));
  }
  cursor.position += last + 1;
  const { start, end } = spanOf(lines[0] ?? firstLine, lines.at(-1));
  return { start, end, format: kind.format, lines: compact(lines) };
}

/** The first and last line of the body, without the comments around it; `first` is -1 if there is no body. */
function extentIn(
  region: readonly SourceLine[],
  kind: BodyKind,
  expectsBody: boolean,
): { first: number; last: number } {
  const keepsComments = !dropsCommentLines(kind);
  // In CSS, SQL or JavaScript a block comment is content.
  const keepsBlockComments = keepsComments && expectsBody && kind.mediaType !== '';
  const isContent = (line: SourceLine): boolean =>
    line.kind === 'text' || (keepsBlockComments && line.isInBlockComment === true);
  let first = region.findIndex(isContent);
  let last = region.findLastIndex(isContent);
  if (kind.mediaType.startsWith('text/')) {
    const firstWritten = region.findIndex((line) => line.kind === 'comment' || line.kind === 'text');
    // A body may be nothing but a Markdown heading.
    const heading = firstWritten === 1 ? region[1] : undefined;
    if (first < 0 && expectsBody && heading && !directiveIn(heading)) last = 1;
    if (last >= 0) first = firstWritten;
  }
  // A comment belongs to the body unless a blank line sets it apart.
  while (keepsComments && (region[last + 1]?.kind ?? 'blank') !== 'blank') last++;
  return { first, last };
}

function asBodyLine({ raw, rawStart }: SourceLine): BodyLine {
  return { kind: 'line', text: raw, start: rawStart, end: rawStart + raw.length };
}
