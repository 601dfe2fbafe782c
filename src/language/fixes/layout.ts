import { requestAt } from '../../syntax/locate';
import { asHeader } from '../../syntax/missing-colon';
import { isCommentText } from '../../syntax/source-line';
import type { RequestNode } from '../../syntax/tree';
import type { Analysis } from '../analysis';
import type { Edit } from '../places';
import type { Finding } from '../problems/finding';
import { headersInBody } from '../problems/headers';
import { headEndOf } from '../templates';
import { insertAboveLine, insertBelowLine, only, removeLines, replace, type Fix } from './fix';

export function addBlankLine({ start }: Finding, analysis: Analysis): Fix[] {
  return only('Add a blank line before the body', insertAboveLine(analysis, start, ''));
}

/** Above the comments that belong to the request. */
export function addSeparator({ start }: Finding, analysis: Analysis): Fix[] {
  const { lines, requests } = analysis.file.document;
  const request = requests.find(({ requestLine }) => requestLine.start === start);
  let line = lines.lineAt(request?.start ?? start);
  while (!request && line > 0 && isCommentText(lines.textOf(line - 1).trim())) line--;
  return only('Add ### before this request', insertAboveLine(analysis, lines.startOf(line), '###'));
}

export function addContentType({ start }: Finding, analysis: Analysis): Fix[] {
  const request = requestAt(analysis.file.document, start);
  const header = 'Content-Type: application/json';
  return request ? only(`Add ${header}`, insertBelowLine(analysis, headEndOf(request), header)) : [];
}

export function moveHeadersUp({ start }: Finding, analysis: Analysis): Fix[] {
  const { document } = analysis.file;
  const { lines } = document;
  const request = requestAt(document, start);
  const last = request && headersInBody(request).at(-1);
  if (!request || !last) return [];
  const edits: Edit[] = [];
  for (let line = lines.lineAt(headEndOf(request)) + 1; line < lines.lineAt(start); line++) {
    if (lines.textOf(line).trim() === '') edits.push(removeLines(analysis, line, line));
  }
  if (hasBodyRightBelow(request, last.end, analysis)) edits.push(insertBelowLine(analysis, last.end, ''));
  return only('Remove the blank line above the headers', ...edits);
}

function hasBodyRightBelow({ body }: RequestNode, offset: number, { file }: Analysis): boolean {
  const { lines } = file.document;
  return body !== undefined && body.end > offset && lines.textOf(lines.lineAt(offset) + 1).trim() !== '';
}

export function addColon(finding: Finding, analysis: Analysis): Fix[] {
  const header = asHeader(analysis.file.document.text.slice(finding.start, finding.end));
  const asBody = { title: 'Start the body here', edits: [insertAboveLine(analysis, finding.start, '')] };
  return header ? [...only('Write it as Name: value', replace(analysis, finding, header)), asBody] : [asBody];
}
