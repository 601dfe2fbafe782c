import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import type { RequestNode, Span, Token } from '../../syntax/tree';
import { brokenJsonOf, type BrokenJson } from './broken-json';
import { finding, type Finding } from './finding';
import { headersInBody } from './headers';

const REASONS: Readonly<Record<string, string>> = {
  TrailingComma: 'no comma may follow the last item',
  CommaExpected: 'a comma is missing before this',
  ColonExpected: 'a colon is missing before this',
  ValueExpected: 'a value is missing here',
  PropertyNameExpected: 'a name in double quotes is missing here',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'more text follows the end of the value',
  InvalidSymbol: 'names and strings need double quotes',
  InvalidNumberFormat: 'this is not a number',
  UnexpectedEndOfNumber: 'this is not a number',
  UnexpectedEndOfString: 'this string does not end on its line',
  InvalidUnicode: '\\u needs four hexadecimal digits',
  InvalidEscapeCharacter: 'a backslash in a string is written \\\\',
  InvalidCharacter: 'a tab or control character in a string must be escaped',
};
/** What a placeholder that holds names, members or commas would be blamed for. */
const STRUCTURAL = new Set(['CommaExpected', 'ColonExpected', 'PropertyNameExpected', 'EndOfFileExpected']);

interface Mistake extends Span {
  readonly kind: string;
}

/** Reports the first mistake of a JSON body. */
export function checkJson(request: RequestNode, findings: Finding[]): void {
  const broken = brokenJsonOf(request);
  const mistake = broken && mistakeIn(broken);
  if (!mistake || headersInBody(request).length > 0) return;
  const message = `The body is not valid JSON: ${REASONS[mistake.kind] ?? 'this is not expected'}. It is sent as written.`;
  findings.push(finding('warning', 'invalid-json', mistake, message, { subject: mistake.kind }));
}

function mistakeIn({ lines, json, substitutes }: BrokenJson): Mistake | undefined {
  const mistake = firstMistake(json);
  if (!mistake) return undefined;
  const written = lines.map(({ text }) => text).join('\n');
  const isAtPlaceholder = written.startsWith('{{', mistake.start) || endsWithPlaceholder(written, json, mistake.start);
  if (substitutes && STRUCTURAL.has(mistake.kind) && isAtPlaceholder) return undefined;
  return { kind: mistake.kind, ...inDocument(mistake, lines) };
}

function endsWithPlaceholder(written: string, json: string, offset: number): boolean {
  const end = json.slice(0, offset).trimEnd().length;
  return written.endsWith('}}', end) && json.endsWith('1', end);
}

function firstMistake(json: string): Mistake | undefined {
  const errors: ParseError[] = [];
  try {
    parse(json, errors, { disallowComments: true });
  } catch (error) {
    // Nesting too deep for the stack.
    if (!(error instanceof RangeError)) throw error;
  }
  const [first] = errors;
  if (!first) return undefined;
  const before = json.slice(0, first.offset).trimEnd();
  if (before.endsWith(',') && /[}\]]/.test(json.charAt(first.offset)))
    return { kind: 'TrailingComma', start: before.length - 1, end: before.length };
  const start = first.length === 0 ? Math.max(before.length - 1, 0) : first.offset;
  return { kind: printParseErrorCode(first.error), start, end: start + Math.max(first.length, 1) };
}

/** From the joined lines to the document. */
function inDocument({ start, end }: Span, lines: readonly Token[]): Span {
  let lineStart = 0;
  for (const line of lines) {
    const shift = line.start - lineStart;
    lineStart += line.text.length + 1;
    if (start < lineStart) return { start: start + shift, end: Math.min(end + shift, line.end) };
  }
  return { start: 0, end: 0 };
}
