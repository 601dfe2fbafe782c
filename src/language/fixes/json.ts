import { isLooseText, readBlocks } from '../../syntax/blocks';
import { endOfString } from '../../syntax/json-balance';
import { withoutJsonComments, withStandIns } from '../../syntax/json-comments';
import { jsonKeywordFor } from '../../syntax/json-keywords';
import { requestAt } from '../../syntax/locate';
import type { Token } from '../../syntax/tree';
import type { Analysis } from '../analysis';
import type { Finding } from '../problems/finding';
import { moveToFile } from './body-file';
import { insert, insertBelowLine, only, replace, type Fix } from './fix';

/** A body that is broken on purpose, or past mending, can go to a file, which is not inspected. */
export async function mendJson(mistake: Finding, analysis: Analysis): Promise<Fix[]> {
  const { document } = analysis.file;
  const request = requestAt(document, mistake.start);
  if (!request?.body) return [];
  const { body } = request;
  const all = body.lines.filter((line) => line.kind === 'line');
  const lines = withoutJsonComments(all);
  // A comment within a line shifts the places after it.
  const isShifted = lines.some(
    ({ text, start }) => document.text.slice(start, start + text.length).replaceAll('\u00a0', ' ') !== text,
  );
  const fixes = isShifted ? [] : corrections(mistake, lines, analysis);
  const text = all.map((line) => line.text).join('\n');
  // The move would lose a comment or a definition between the lines.
  const isAllBody = document.lines.lineAt(body.end) - document.lines.lineAt(body.start) === all.length - 1;
  return isAllBody ? [...fixes, ...(await moveToFile(body, text, 'the body, as it is,', request, analysis))] : fixes;
}

function corrections(mistake: Finding, lines: readonly Token[], analysis: Analysis): Fix[] {
  const { document } = analysis.file;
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
    case 'ValueExpected':
    case 'PropertyNameExpected':
      return fillGap(mistake, endOfTextBefore(mistake.start, lines), analysis);
    case 'EndOfFileExpected':
      return /^[,\]}]$/.test(written) ? only(`Remove the ${written}`, replace(analysis, mistake, '')) : [];
    case 'UnexpectedEndOfString':
      return only('Close the string', insert(analysis, mistake.start + written.replace(/,?\s*$/, '').length, '"'));
    case 'InvalidUnicode':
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
    case 'InvalidNumberFormat':
    case 'UnexpectedEndOfNumber':
    case 'InvalidSymbol':
      return useDoubleQuotes(mistake, analysis);
    default:
      return [];
  }
}

/** Where a name or a value is missing, `before` is the end of the token above. */
function fillGap(mistake: Finding, before: number | undefined, analysis: Analysis): Fix[] {
  const { text } = analysis.file.document;
  if (before !== undefined && text.charAt(before - 1) === ':') {
    const end = text.charAt(before) === ' ' ? before + 1 : before;
    return only('Add null', replace(analysis, { start: before, end }, ' null'));
  }
  if (text.charAt(mistake.start) === ',') return only('Remove the comma', replace(analysis, mistake, ''));
  return mistake.subject === 'PropertyNameExpected' ? useDoubleQuotes(mistake, analysis) : [];
}

/** Closes JSON after the lines that directly follow it. Any other value has to stand on one line. */
export function closeDefinition({ start }: Finding, analysis: Analysis): Fix[] {
  const { text, lines, variables } = analysis.file.document;
  const value = variables.find((definition) => definition.start === start)?.value;
  if (!value) return [];
  if (!/^(?:\[|\{(?!\{))/.test(value.text)) return joinLines(value, analysis);
  const pieces = [value];
  for (let line = lines.lineAt(start) + 1; /^(?:\s+\S|["'[\]{}\d-])/.test(lines.textOf(line)); line++) {
    const span = { start: lines.startOf(line), end: lines.endOf(line) };
    pieces.push({ ...span, text: text.slice(span.start, span.end) });
  }
  return closeBrackets(pieces, analysis);
}

function joinLines(value: Token, analysis: Analysis): Fix[] {
  const { text, lines } = analysis.file.document;
  const pieces = [value.text];
  let { end } = value;
  for (const line of readBlocks(text, lines, lines.lineAt(end) + 1).next().value?.lines ?? []) {
    if (!isLooseText(line)) break;
    pieces.push(line.text);
    end = line.end;
  }
  const joined = pieces.map((piece) => piece.replace(/\s+\\$/, '')).join(' ');
  return only('Put the value on one line', replace(analysis, { start: value.start, end }, joined));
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
    /^'([^'"]*)'|^[“”]([^“”"]*)[“”]|^([\w$.+-]+)/.exec(text.slice(start, lines.endOf(lines.lineAt(start)))) ?? [];
  if (written === undefined) return [];
  const span = { start, end: start + written.length };
  const isName = /^\s*:/.test(text.slice(span.end, span.end + 10));
  const keyword = bare === undefined || isName ? undefined : jsonKeywordFor(bare);
  if (keyword) return only(`Change to ${keyword}`, replace(analysis, span, keyword));
  return only('Put it in double quotes', replace(analysis, span, `"${single ?? curly ?? bare}"`));
}

function endOfTextBefore(offset: number, lines: readonly Token[]): number | undefined {
  const ends = lines
    .filter(({ start }) => start < offset)
    .map(({ start, text }) => ({ start, length: text.slice(0, offset - start).trimEnd().length }));
  const before = ends.findLast(({ length }) => length > 0);
  return before && before.start + before.length;
}
