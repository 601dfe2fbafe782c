import { endOfString } from '../../syntax/json-balance';
import { withoutJsonComments, withStandIns } from '../../syntax/json-comments';
import { requestAt } from '../../syntax/locate';
import type { Token } from '../../syntax/tree';
import type { Analysis } from '../analysis';
import type { Finding } from '../problems/finding';
import { insert, insertBelowLine, only, replace, type Fix } from './fix';

export function mendJson(mistake: Finding, analysis: Analysis): Fix[] {
  const { document } = analysis.file;
  const all = requestAt(document, mistake.start)?.body?.lines.filter((line) => line.kind === 'line') ?? [];
  // A comment within a line shifts the places after it.
  if (all.some(({ text }) => text.includes('/*'))) return [];
  const lines = withoutJsonComments(all);
  const written = document.text.slice(mistake.start, mistake.end);
  const addAfterLastToken = (title: string, mark: string): Fix[] => {
    const end = endOfTextBefore(mistake.start, lines);
    return end === undefined ? [] : only(title, insert(analysis, end, mark));
  };
  switch (mistake.subject) {
    case 'TrailingComma':
      return only('Remove the comma', replace(analysis, mistake, ''));
    case 'CommaExpected':
      return addAfterLastToken('Add a comma', ',');
    case 'ColonExpected':
      return addAfterLastToken('Add a colon', ':');
    case 'CloseBraceExpected':
    case 'CloseBracketExpected':
      return closeBrackets(lines, analysis);
    case 'InvalidEscapeCharacter':
      return only(
        'Double the backslashes',
        replace(
          analysis,
          mistake,
          written.replace(/\\["\\]|\\/g, (escape) => (escape === '\\' ? '\\\\' : escape)),
        ),
      );
    case 'InvalidCharacter':
      return only('Escape the tab', replace(analysis, mistake, written.replaceAll('\t', '\\t'))).filter(() =>
        written.includes('\t'),
      );
    case 'InvalidSymbol':
      return useDoubleQuotes(mistake, analysis);
    default:
      return [];
  }
}

/** Closes the value after the lines that directly follow it. */
export function closeDefinition({ start }: Finding, analysis: Analysis): Fix[] {
  const { text, lines, variables } = analysis.file.document;
  const value = variables.find((definition) => definition.start === start)?.value;
  if (!value) return [];
  const pieces = [value];
  for (let line = lines.lineAt(start) + 1; /^(?:\s+\S|["'[\]{}\d-])/.test(lines.textOf(line)); line++) {
    const span = { start: lines.startOf(line), end: lines.endOf(line) };
    pieces.push({ ...span, text: text.slice(span.start, span.end) });
  }
  return closeBrackets(pieces, analysis);
}

function closeBrackets(lines: readonly Token[], analysis: Analysis): Fix[] {
  const missing: string[] = [];
  for (const line of lines) {
    const text = withStandIns(line.text);
    for (let at = 0; at < text.length; at++) {
      const character = text.charAt(at);
      if (character === '"') at = endOfString(text, at);
      else if (character === '{' || character === '[') missing.push(character === '{' ? '}' : ']');
      else if ((character === '}' || character === ']') && missing.pop() !== character) return [];
    }
  }
  const last = lines.at(-1);
  const closers = missing.reverse().join('');
  return last && closers ? only(`Add ${closers} at the end`, insertBelowLine(analysis, last.start, closers)) : [];
}

function useDoubleQuotes({ start }: Finding, analysis: Analysis): Fix[] {
  const { text, lines } = analysis.file.document;
  const [written, single, curly, bare] =
    /^'([^'"]*)'|^[“”]([^“”"]*)[“”]|^([\w$-]+)/.exec(text.slice(start, lines.endOf(lines.lineAt(start)))) ?? [];
  if (written === undefined) return [];
  const quoted = `"${single ?? curly ?? bare}"`;
  return only('Put it in double quotes', replace(analysis, { start, end: start + written.length }, quoted));
}

function endOfTextBefore(offset: number, lines: readonly Token[]): number | undefined {
  const ends = lines
    .filter(({ start }) => start < offset)
    .map(({ start, text }) => ({ start, length: text.slice(0, offset - start).trimEnd().length }));
  const before = ends.findLast(({ length }) => length > 0);
  return before && before.start + before.length;
}
