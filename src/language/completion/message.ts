import { requestAt } from '../../syntax/locate';
import { HTTP_METHODS } from '../../syntax/request-line';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { REQUEST_HEADERS, usualValuesOf } from '../header-catalog';
import { replacing, type Caret, type Offer, type Suggestion } from './suggestion';

const METHODS = [...HTTP_METHODS, 'GRAPHQL', 'WEBSOCKET'];

/** Methods where a request may start; names and values among its headers. */
export function inMessage(caret: Caret): Suggestion[] {
  const { document } = caret.analysis.file;
  const { lines } = document;
  const line = lines.lineAt(caret.offset);
  const request = requestAt(document, caret.offset);
  const typed = caret.before.trimStart();
  if (request && line > lines.lineAt(request.requestLine.start))
    return isInHead(request, line, document) ? inHeader(typed, caret) : [];
  if (!/^[A-Za-z]*$/.test(typed)) return [];
  const space = caret.after.startsWith(' ') ? '' : ' ';
  return replacing(
    typed,
    caret,
    METHODS.map((label) => ({ kind: 'keyword', label, text: label + space })),
  );
}

/** A header that has no colon yet reads as the first line of a body, so that line counts too. */
function isInHead({ requestLine, body, curl }: RequestNode, line: number, { lines }: HttpDocument): boolean {
  if (curl || (body && lines.lineAt(body.start) < line)) return false;
  for (let above = lines.lineAt(requestLine.start); above < line; above++) {
    if (lines.textOf(above).trim() === '') return false;
  }
  return true;
}

function inHeader(typed: string, caret: Caret): Suggestion[] {
  if (/^[\w-]*$/.test(typed)) {
    const hasColon = /^[\w-]*\s*:/.test(caret.after);
    const offers = Object.entries(REQUEST_HEADERS).map(([label, values]): Offer =>
      hasColon
        ? { kind: 'header', label }
        : { kind: 'header', label, text: `${label}: `, continues: values.length > 0 },
    );
    return replacing(typed, caret, offers);
  }
  const [, name = '', space, value = ''] = /^([\w-]+)\s*:(\s*)(.*)$/.exec(typed) ?? [];
  // In a list, the last item.
  const item = /^accept|^cache-control$/i.test(name) ? (value.split(/,\s*/).at(-1) ?? '') : value;
  const lead = space === '' && value === '' ? ' ' : '';
  const values = usualValuesOf(name) ?? [];
  return replacing(
    item,
    caret,
    values.map((usual) => ({ kind: 'value', label: usual.trim(), text: lead + usual })),
  );
}
