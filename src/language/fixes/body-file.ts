import path from 'node:path';
import { includeIn } from '../../syntax/include';
import { classify } from '../../syntax/source-line';
import type { RequestNode, Span } from '../../syntax/tree';
import { headerNamed } from '../problems/headers';
import type { Analysis } from '../analysis';
import { endOfCutBody } from '../cut-body';
import { entriesOf } from '../folder-entries';
import type { Finding } from '../problems/finding';
import { freeName, insert, only, replace, type Fix } from './fix';
import { closeMultipart } from './multipart';

const KEEPS_COMMENTS = ['text', 'xml', 'websocket', 'multipart'];
const EXTENSIONS: readonly [RegExp, string][] = [
  [/markdown/, 'md'],
  [/html/, 'html'],
  [/xml/, 'xml'],
  [/yaml/, 'yaml'],
  [/json/, 'json'],
];

/** Free text moves to a file, where `###` is text. In a body that has comments, the line becomes one. */
export async function mendCutBody(cut: Finding, analysis: Analysis): Promise<Fix[]> {
  const { document } = analysis.file;
  const request = requestAbove(cut, analysis);
  if (!request) return [];
  if (request.body ? !KEEPS_COMMENTS.includes(request.body.format) : !/^text\//i.test(contentTypeOf(request)))
    return only('Make this line a comment inside the request', insert(analysis, cut.start, '# '));
  const end = endOfCutBody(cut, document);
  if (cut.subject !== undefined)
    return closeMultipart({ ...cut, start: document.lines.startOf(document.lines.lineAt(end)), end }, analysis);
  return moveTextAround({ start: cut.start, end }, request, analysis);
}

export async function mendDroppedText(dropped: Finding, analysis: Analysis): Promise<Fix[]> {
  const request = requestAbove(dropped, analysis);
  const moves = request ? await moveTextAround(dropped, request, analysis) : [];
  const comment = { title: 'Mark it as a comment', edits: [insert(analysis, dropped.start, '// ')] };
  return [...moves.map((fix) => ({ ...fix, isPreferred: false })), comment];
}

/** Replaces a span of a body with a new file that holds `text`. `what` names that span to the user. */
export async function moveToFile(
  span: Span,
  text: string,
  what: string,
  request: RequestNode,
  analysis: Analysis,
): Promise<Fix[]> {
  const folder = analysis.access.folderOf(analysis.file.file);
  if (!folder) return [];
  const extension = EXTENSIONS.find(([pattern]) => pattern.test(contentTypeOf(request)))?.[1] ?? 'txt';
  const taken = new Set((await entriesOf('./', analysis)).map(({ name }) => name.toLowerCase()));
  const name = `${freeName('body', (stem) => taken.has(`${stem}.${extension}`))}.${extension}`;
  const created = path.join(folder, name);
  const origin = { line: 0, character: 0 };
  const substitutes = text.includes('{{') && !request.directives.some(({ key }) => key === 'nosubstitution');
  const edits = [
    { file: created, range: { start: origin, end: origin }, text },
    replace(analysis, span, `${substitutes ? '<@' : '<'} ./${name}`),
  ];
  return [{ title: `Move ${what} to ${name}`, edits, creates: created, savedFile: created }];
}

/** Moves what is lost with the body above it, but no `< file` line and no other message of a WebSocket. */
async function moveTextAround(lost: Span, request: RequestNode, analysis: Analysis): Promise<Fix[]> {
  const { text, lines } = analysis.file.document;
  const isBound = (line: number): boolean =>
    includeIn(classify(lines.textOf(line), 0)) !== undefined ||
    (request.body?.format === 'websocket' && lines.textOf(line).trimStart().startsWith('==='));
  const [top, bottom] = [lines.lineAt(request.body?.start ?? lost.start), lines.lineAt(lost.end)];
  let first = lines.lineAt(lost.start);
  let last = first;
  while (first > top && !isBound(first - 1)) first--;
  while (last < bottom && !isBound(last + 1)) last++;
  const span = { start: lines.startOf(first), end: lines.endOf(last) };
  const what = first === top && last === bottom ? 'the whole body' : 'this text';
  const fixes = await moveToFile(
    span,
    text.slice(span.start, span.end).replace(/\r\n?/g, '\n'),
    what,
    request,
    analysis,
  );
  return fixes.map((fix) => ({ ...fix, isPreferred: true }));
}

function requestAbove({ start }: Span, { file }: Analysis): RequestNode | undefined {
  return file.document.requests.findLast(({ requestLine }) => requestLine.start < start);
}

function contentTypeOf(request: RequestNode): string {
  return headerNamed(request, 'content-type')?.value[0]?.text ?? '';
}
