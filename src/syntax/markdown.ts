import { LineIndex } from './lines';

/** A fence may open on the line of a list item's marker. */
const FENCE = /^([ \t]*)((?:(?:[-*+]|\d{1,9}[.)])[ \t]+){0,9})(`{3,}|~{3,})[ \t]*([^\s`]*)/;

/** Stands where a fence opens. No body runs on from one fence into the next. */
export const FENCE_SEPARATOR = '###```';

/** What a line of Markdown is in a request file. */
export interface FencedLine {
  /** Empty outside the `http` fences, and a separator for their own lines. */
  readonly text: string;
  /** How many characters of the fence's indentation stood before the text. */
  readonly margin: number;
}

const NOTHING: FencedLine = { text: '', margin: 0 };

/** One for each line. */
export function fencedLines(lines: LineIndex): FencedLine[] {
  let open: { marker: string; indent: string; isHttp: boolean } | undefined;
  return Array.from({ length: lines.count }, (_, number) => {
    const line = lines.textOf(number);
    const [, indent = '', bullets = '', marker, language = ''] = FENCE.exec(line) ?? [];
    if (!open && marker) {
      open = { marker, indent: indent + bullets, isHttp: /^(?:http|rest)$/i.test(language) };
      return open.isHttp ? { text: FENCE_SEPARATOR, margin: 0 } : NOTHING;
    }
    if (open && marker?.startsWith(open.marker) && bullets + language === '') {
      const { isHttp } = open;
      open = undefined;
      return isHttp ? { text: '###', margin: 0 } : NOTHING;
    }
    if (!open?.isHttp) return NOTHING;
    if (open.indent !== '' && line.trimStart().startsWith('###')) return { text: line.trimStart(), margin: 0 };
    const margin = marginOf(line, open.indent);
    return { text: line.slice(margin), margin };
  });
}

/**
 * Turns Markdown into a request file of the same length: the `http` fences keep their text and offsets, each fence
 * line becomes a separator, and all else becomes white space.
 */
export function requestsOfMarkdown(markdown: string): string {
  const lines = new LineIndex(markdown);
  return fencedLines(lines)
    .map(({ text, margin }, number) => {
      const line = lines.textOf(number);
      const lineEnd = markdown.slice(lines.endOf(number), lines.startOf(number + 1));
      return (line.slice(0, margin) + text).padEnd(line.length) + lineEnd;
    })
    .join('');
}

/** As in CommonMark: the white space that reaches no further than the fence's indentation, with tab stops of 4. */
function marginOf(line: string, indent: string): number {
  const after = (column: number, character: string): number => column + (character === '\t' ? 4 - (column % 4) : 1);
  const width = /^[ \t]/.test(line) ? indent.split('').reduce(after, 0) : 0;
  let length = 0;
  for (let column = 0; column < width && /[ \t]/.test(line.charAt(length)); length++)
    column = after(column, line.charAt(length));
  return length;
}
