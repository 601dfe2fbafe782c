import { detachedToken, scanTemplate } from '../../syntax/placeholders';
import type { Leftover } from '../model';
import { joinTemplates, placeholderText, type Template } from '../template';

/** Text that no request file can hold so that it reads back the same. */
export class UnwritableTextError extends Error {
  override readonly name = 'UnwritableTextError';
}

/** What an editor would change or hide: control characters but tab and LF, line separators, half surrogate pairs. */
export const UNPRINTABLE = /[^\P{Cc}\t\n]|[\p{Cs}\u2028\u2029\ufeff\u202a-\u202e\u2066-\u2069]/u;

const MAX_TITLE_LENGTH = 120;

/** The text that Reqline reads as this template: literal braces are escaped. */
export function sourceOf(template: Template): string {
  const pieces = joinTemplates([template]);
  let open = 0;
  const escape = (braces: string): string => {
    if (braces === '}}' && open === 0) return braces;
    open += braces === '{{' ? 1 : -1;
    return braces.replace(/./g, '\\$&');
  };
  const source = pieces
    .map((piece) => (typeof piece === 'string' ? piece.replace(/\{\{|\}\}/g, escape) : placeholderText(piece)))
    .join('');
  if (fingerprint(templateOf(source)) !== fingerprint(pieces)) {
    throw new UnwritableTextError('it holds \\{\\{, which Reqline reads as {{');
  }
  return source;
}

/** The text of a request file as a template, with its placeholders meaning what they mean there. */
export function templateOf(source: string): Template {
  const pieces = scanTemplate(detachedToken(source)).map((piece) =>
    typeof piece === 'string'
      ? piece
      : { builtIn: (piece.isVerbatim ? '&' : '') + piece.expression.text, encoded: piece.encodes },
  );
  return joinTemplates([pieces]);
}

function fingerprint(template: Template): string {
  return JSON.stringify(template.map((piece) => (typeof piece === 'string' ? piece : [placeholderText(piece)])));
}

export function commentLines(text: string | undefined, indent = ''): string[] {
  const lines = (text ?? '').trimEnd().split(/\r\n|[\n\r\u0085\u2028\u2029]/);
  if (lines.length === 1 && lines[0] === '') return [];
  // `# @word` would be a directive.
  return lines.map((line) => `# ${indent}${printable(line).replace(/^[\s#/]*(?=@)/, '$&\\')}`.trimEnd());
}

export function leftoverLines({ summary, original }: Leftover): string[] {
  return [...commentLines(`Not converted: ${oneLine(summary)}`), ...commentLines(original, '  ')];
}

export function separatorLine(title: string): string {
  const characters = [
    ...oneLine(title)
      .replace(/^[\s#/@]+/, '')
      .slice(0, 2 * MAX_TITLE_LENGTH),
  ];
  return `### ${printable(characters.slice(0, MAX_TITLE_LENGTH).join(''))}`.trimEnd();
}

export function oneLine(text: string): string {
  return printable(text.replace(/[\s\u0085]+/g, ' ')).trim();
}

function printable(text: string): string {
  return text.replace(new RegExp(UNPRINTABLE, 'gu'), '\ufffd');
}
