import { requestAt } from '../../syntax/locate';
import { standsForDelimiter, withoutDashes } from '../../syntax/multipart';
import type { Analysis } from '../analysis';
import type { Finding } from '../problems/finding';
import { headerNamed } from '../problems/headers';
import { insert, insertAboveLine, insertBelowLine, only, removeLines, replace, type Fix } from './fix';

export function addBoundary({ start, subject }: Finding, analysis: Analysis): Fix[] {
  const request = requestAt(analysis.file.document, start);
  const header = request && headerNamed(request, 'content-type');
  if (!header || subject === undefined) return [];
  const parameter = `boundary=${/^[\w'+.-]+$/.test(subject) ? subject : `"${subject}"`}`;
  const lead = header.value.at(-1)?.text.endsWith(';') ? ' ' : '; ';
  return only(`Add ${parameter} to the Content-Type`, insert(analysis, header.end, lead + parameter));
}

/** Rewrites every line that is spelled like the one at fault, whatever its dashes. */
export function mendDelimiters({ start, end, subject }: Finding, analysis: Analysis): Fix[] {
  const { document } = analysis.file;
  const core = withoutDashes(document.text.slice(start, end));
  if (subject === undefined || core.includes(':') || core === '') return [];
  const lines = requestAt(document, start)?.body?.lines ?? [];
  const edits = lines.flatMap((line, index) => {
    if (line.kind !== 'line' || (line.start !== start && !standsForDelimiter(line, lines[index + 1], core))) return [];
    const wanted = line === lines.at(-1) ? `${subject}--` : subject;
    return line.text === wanted ? [] : replace(analysis, line, wanted);
  });
  return only(`Write the delimiters as ${subject}`, ...edits);
}

export function closeMultipart(last: Finding, analysis: Analysis): Fix[] {
  const closing = `${last.subject}--`;
  const isDelimiter = analysis.file.document.text.slice(last.start, last.end).trimEnd() === last.subject;
  return only(
    `End the body with ${closing}`,
    isDelimiter ? replace(analysis, last, closing) : insertBelowLine(analysis, last.start, closing),
  );
}

export function separateContent({ start, severity }: Finding, analysis: Analysis): Fix[] {
  const { lines } = analysis.file.document;
  const line = lines.lineAt(start);
  if (severity === 'warning' && /^\s*(?:#|\/\/)/.test(lines.textOf(line)))
    return only('Remove the line', removeLines(analysis, line, line));
  return only('Add a blank line before the content', insertAboveLine(analysis, start, ''));
}

export function joinPartHeaders({ start }: Finding, analysis: Analysis): Fix[] {
  const { lines } = analysis.file.document;
  const last = lines.lineAt(start) - 1;
  let first = last;
  while (first > 0 && lines.textOf(first - 1).trim() === '') first--;
  return only('Remove the blank line above the headers', removeLines(analysis, first, last));
}
