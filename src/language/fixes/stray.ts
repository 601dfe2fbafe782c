import { readBlocks } from '../../syntax/blocks';
import { requestAt } from '../../syntax/locate';
import { readRequestLine } from '../../syntax/request-line';
import { slice } from '../../syntax/source-line';
import { opensStatement } from '../../syntax/statements';
import { isPlainlyAction } from '../../syntax/tail';
import type { HttpDocument, RequestNode, Span } from '../../syntax/tree';
import type { Analysis } from '../analysis';
import type { Edit } from '../places';
import type { Finding } from '../problems/finding';
import { headEndOf } from '../templates';
import { insert, insertAboveLine, insertBelowLine, only, removeLines, replace, type Fix } from './fix';
import { addSeparator } from './layout';

/** With the text below it, up to the next line that means something. */
export function commentOutText({ start }: Finding, analysis: Analysis): Fix[] {
  const { text, lines, requests } = analysis.file.document;
  const requestLines = new Set(requests.map(({ requestLine }) => requestLine.start));
  const edits: Edit[] = [];
  for (const line of readBlocks(text, lines, lines.lineAt(start)).next().value?.lines ?? []) {
    if (line.kind !== 'text') continue;
    if (requestLines.has(line.start) || opensStatement(line) || isPlainlyAction(line)) break;
    edits.push(insert(analysis, line.start, '# '));
  }
  return edits.length > 0 ? [{ title: 'Make it a comment', edits }] : [];
}

export function mendUnexpectedBody(finding: Finding, analysis: Analysis): Fix[] {
  const { document } = analysis.file;
  const request = requestAt(document, finding.start);
  const written = { ...finding, text: document.text.slice(finding.start, finding.end) };
  const lines = request?.body?.lines.filter((line) => line.kind === 'line') ?? [];
  const urlEnd = request?.url.at(-1)?.end;
  if (request?.body && urlEnd && lines.every(({ text }) => /^\s*[?&]/.test(text))) {
    const moved = lines.map(({ text }) => `  ${text.trim()}`).join('\n');
    const above = document.text.slice(0, request.body.start).trimEnd().length;
    const whole = { start: above, end: request.body.end };
    const edits =
      document.lines.lineAt(above) === document.lines.lineAt(urlEnd)
        ? [replace(analysis, whole, `\n${moved}`)]
        : [insertBelowLine(analysis, urlEnd, moved), replace(analysis, whole, '')];
    return only('Move it into the URL', ...edits);
  }
  const separator = readRequestLine(slice(written, 0)) ? addSeparator(finding, analysis) : [];
  return [...separator, ...commentOutText(finding, analysis)];
}

/** A directive goes above a request line, and anything else below the request. */
export function moveToRequest(finding: Finding, analysis: Analysis): Fix[] {
  const { document } = analysis.file;
  const { text, lines } = document;
  const written = text.slice(finding.start, finding.end);
  const removal = removeLines(analysis, lines.lineAt(finding.start), lines.lineAt(finding.end));
  const remove = { title: 'Remove it', edits: [removal] };
  const request = ownerOf(finding, document);
  if (!request) return [remove];
  const moved = written.replace(/\r\n?/g, '\n');
  const where = `the request on line ${lines.lineAt(request.requestLine.start) + 1}`;
  if (/^(?:#|\/\/)/.test(written)) {
    const isInPlace = request.directives.some(({ start }) => start === finding.start);
    const edit = insertAboveLine(analysis, request.requestLine.start, moved.replace(/^#+/, '#'));
    return isInPlace ? [remove] : [...only(`Move it above ${where}`, edit, removal), remove];
  }
  const gap = request.end === headEndOf(request) || request.end === request.body?.end ? '\n' : '';
  return [...only(`Move it below ${where}`, insertBelowLine(analysis, request.end, gap + moved), removal), remove];
}

/** The request that the nearest `run` line of the block names; else the block's own, or the one above. */
function ownerOf({ start, subject }: Finding, document: HttpDocument): RequestNode | undefined {
  const { requests } = document;
  if (subject !== undefined) return requests.find(({ name, title }) => (name ?? title)?.text === subject);
  return requestAt(document, start) ?? requests.findLast(({ end }) => end <= start);
}

export function mendRunLine(finding: Finding, analysis: Analysis): Fix[] {
  const { subject } = finding;
  return subject === undefined ? [] : only(`Change to ${subject}`, replace(analysis, finding, subject));
}

/** A directive that is ignored. */
export function removeUnsupported({ severity, start }: Finding, analysis: Analysis): Fix[] {
  const { lines } = analysis.file.document;
  const line = lines.lineAt(start);
  const isIgnored = severity === 'warning' && /^\s*(?:#|\/\/)/.test(lines.textOf(line));
  const condition = /(?<=@disabled)\s.*/di.exec(lines.textOf(line))?.indices?.[0];
  if (!isIgnored) return [];
  if (!condition) return only('Remove the line', removeLines(analysis, line, line));
  const span: Span = { start: lines.startOf(line) + condition[0], end: lines.endOf(line) };
  return only('Remove the condition', replace(analysis, span, ''));
}

/** `subject` is what should stand in place of a part that is ignored. */
export function mendCurl(finding: Finding, analysis: Analysis): Fix[] {
  const { subject, end } = finding;
  if (subject === undefined) return [];
  if (subject !== '') return only(`Change to ${subject}`, replace(analysis, finding, subject));
  const { text } = analysis.file.document;
  let { start } = finding;
  // With the space or the continued line end before it.
  while (/\s/.test(text.charAt(start - 1))) start -= /[\\^`]\r?\n$/.exec(text.slice(start - 3, start))?.[0].length ?? 1;
  return only('Remove it', replace(analysis, { start, end }, ''));
}
