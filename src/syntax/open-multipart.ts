import type { Cursor } from './cursor';
import { FENCE_SEPARATOR } from './markdown';

const OPENS_MULTIPART = /^content-type\s*:\s*(?:multipart\/|[^;]*\{\{)/i;

/**
 * Where the line starts that closes the multipart body at the cursor, even if `###` lines stand before it. The search
 * gives up at the Content-Type of another request, which may use the same boundary.
 */
export function closingDelimiterOf(
  { index, lines, position, blockEnd }: Cursor,
  delimiter: string,
): number | undefined {
  const closing = `${delimiter}--`;
  let hasPart = false;
  let isInPartHead = false;
  for (let number = index.lineAt(lines[position]?.rawStart ?? blockEnd); number < index.count; number++) {
    const start = index.startOf(number);
    const text = index.textOf(number).trim();
    if (text === closing) return start;
    hasPart ||= text === delimiter;
    isInPartHead = text === delimiter || (isInPartHead && /^content-[\w-]+:\s/i.test(text));
    if (/^>\s*\{%/.test(text)) break;
    if (start >= blockEnd && (!hasPart || text === FENCE_SEPARATOR)) break;
    if (start >= blockEnd && !isInPartHead && OPENS_MULTIPART.test(text)) break;
  }
  return undefined;
}
