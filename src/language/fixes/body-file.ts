import path from 'node:path';
import { headerNamed } from '../problems/headers';
import type { Analysis } from '../analysis';
import { endOfCutBody } from '../cut-body';
import { entriesOf } from '../folder-entries';
import type { Finding } from '../problems/finding';
import { freeName, insert, only, replace, type Fix } from './fix';

const KEEPS_COMMENTS = ['text', 'xml', 'websocket', 'multipart'];
const EXTENSIONS: readonly [RegExp, string][] = [
  [/markdown/, 'md'],
  [/html/, 'html'],
  [/xml/, 'xml'],
  [/yaml/, 'yaml'],
];

/** Free text moves to a file, where `###` is text. In a body that has comments, the line becomes one. */
export async function mendCutBody(cut: Finding, analysis: Analysis): Promise<Fix[]> {
  const { file, access } = analysis;
  const { document } = file;
  const request = document.requests.findLast(({ requestLine }) => requestLine.start < cut.start);
  const { format = 'text', lines = [], start = cut.start } = request?.body ?? {};
  const type = (request && headerNamed(request, 'content-type')?.value[0]?.text) ?? '';
  if (request?.body ? !KEEPS_COMMENTS.includes(format) : !/^text\//i.test(type))
    return only('Make this line a comment inside the request', insert(analysis, cut.start, '# '));
  const folder = access.folderOf(file.file);
  if (!request || !folder || format === 'websocket' || format === 'multipart') return [];
  if (lines.some(({ kind }) => kind === 'include')) return [];

  const extension = EXTENSIONS.find(([pattern]) => pattern.test(type))?.[1] ?? 'txt';
  const taken = new Set((await entriesOf('./', analysis)).map(({ name }) => name.toLowerCase()));
  const name = `${freeName('body', (stem) => taken.has(`${stem}.${extension}`))}.${extension}`;
  const created = path.join(folder, name);
  const span = { start, end: endOfCutBody(cut, document) };
  const text = document.text.slice(span.start, span.end).replace(/\r\n?/g, '\n');
  const origin = { line: 0, character: 0 };
  const substitutes = text.includes('{{') && !request.directives.some(({ key }) => key === 'nosubstitution');
  const edits = [
    { file: created, range: { start: origin, end: origin }, text },
    replace(analysis, span, `${substitutes ? '<@' : '<'} ./${name}`),
  ];
  return [{ title: `Move the whole body to ${name}`, edits, creates: created, savedFile: created, isPreferred: true }];
}
