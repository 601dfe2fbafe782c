import type { Cursor } from './cursor';
import { slice, type SourceLine } from './source-line';

/** A name that hardly starts anything but a header, and what was typed in place of its colon. */
const NAMED_LIKE_HEADER =
  /^(?:[A-Z][A-Za-z\d]*(?:-[A-Z][A-Za-z\d]*)+|Authorization|Accept|Cookie|Host|Origin|Referer|Prefer|Range|SOAPAction)(?:\s+\S|\s*[=;：])/;
const LOWER_CASE_HEADER =
  /^(?:x-[\w-]+|content-type|user-agent|authorization|api-?key|accept-\w+|cache-control|if-[\w-]*match)(?:\s+[^\s=]|\s*[;：])|^accept\s+\S+\/|^cookie\s+[\w.-]+=/i;
const PLAIN_HEADER = /^[A-Za-z][\w-]*:(?:\s|$)/;
const OPENS_STRUCTURE = /^(?:[[{<]|--)|[[{(]$/;

export function isNamedLikeHeader({ text }: SourceLine): boolean {
  return NAMED_LIKE_HEADER.test(text) || LOWER_CASE_HEADER.test(text);
}

/** For the line at the cursor, which is no header: whether the head plainly goes on below it. */
export function standsAmongHeaders(cursor: Cursor, line: SourceLine): boolean {
  if (OPENS_STRUCTURE.test(line.text) || /^(?:query|mutation|subscription|fragment)\b/.test(line.text)) return false;
  const next = cursor.peek(cursor.position + 1);
  if (next?.kind === 'text') return PLAIN_HEADER.test(next.raw);
  const belowBlank = next?.kind === 'blank' ? cursor.peek(cursor.position + 2) : undefined;
  return belowBlank !== undefined && /^(?:\{(?!\{)|\[\s*(?:$|[{"])|<[?@\s]|--\S)/.test(belowBlank.raw);
}

export function refuseHeaderWithoutColon(cursor: Cursor, line: SourceLine): void {
  const message =
    'This line stands among the headers, but is not `Name: value`. Add its colon, or a blank line above it if the body starts here.';
  cursor.report('error', 'missing-colon', slice(line, 0), message);
}

/** The header that a text was likely meant as. */
export function asHeader(text: string): string | undefined {
  const quoted = /^(["'])([\w-]+)\1\s*:\s*(["']?)(.*?)\3,?$/.exec(text);
  if (quoted) return `${quoted[2]}: ${quoted[4]}`;
  const spaced = /^([A-Z][a-z]+(?: [A-Z][a-z]+)+):\s*(.*)$/.exec(text);
  if (spaced) return `${spaced[1]?.replaceAll(' ', '-')}: ${spaced[2]}`;
  const [, name, value] = /^([A-Za-z][\w-]*)(?:\s*[=;：]\s*|\s+)(.*)$/.exec(text) ?? [];
  return name && `${name}: ${value}`;
}
