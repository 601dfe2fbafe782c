import { LineIndex } from './lines';

const FENCE = /^([ \t]*)(`{3,}|~{3,})[ \t]*([^\s`]*)/;

/** Stands where a fence opens. No body runs on from one fence into the next. */
export const FENCE_SEPARATOR = '###```';

/**
 * Turns Markdown into a request file of the same length: the `http` fences keep their text and offsets, each fence
 * line becomes a separator, and all else becomes white space.
 */
export function requestsOfMarkdown(markdown: string): string {
  const lines = new LineIndex(markdown);
  const pieces: string[] = [];
  let open: { marker: string; indent: number; isHttp: boolean } | undefined;
  for (let number = 0; number < lines.count; number++) {
    const line = lines.textOf(number);
    const [, indent = '', marker, language = ''] = FENCE.exec(line) ?? [];
    let kept = '';
    if (!open && marker) {
      open = { marker, indent: indent.length, isHttp: /^(?:http|rest)$/i.test(language) };
      if (open.isHttp) kept = FENCE_SEPARATOR;
    } else if (open && marker?.startsWith(open.marker) && language === '') {
      if (open.isHttp) kept = '###';
      open = undefined;
    } else if (open?.isHttp) {
      kept = open.indent > 0 && line.trimStart().startsWith('###') ? line.trimStart() : line;
    }
    pieces.push(kept.padEnd(line.length), markdown.slice(lines.endOf(number), lines.startOf(number + 1)));
  }
  return pieces.join('');
}
