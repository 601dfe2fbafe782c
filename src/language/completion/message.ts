import { expectsBody } from '../../syntax/body-format';
import { JsonBalance } from '../../syntax/json-balance';
import { requestAt } from '../../syntax/locate';
import { HTTP_METHODS, WEBSOCKET_METHODS } from '../../syntax/request-line';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { REQUEST_HEADERS, usualValuesOf } from '../header-catalog';
import { snippetsFor, type Room } from './snippets';
import { replacing, type Caret, type Offer, type Suggestion } from './suggestion';

const METHODS = [...HTTP_METHODS, 'GRAPHQL', 'WEBSOCKET'];

/** Methods and snippets where a request may start; names and values among its headers. */
export function inMessage(caret: Caret): Suggestion[] {
  const { document } = caret.analysis.file;
  const { lines } = document;
  const line = lines.lineAt(caret.offset);
  const request = requestAt(document, caret.offset);
  const typed = caret.before.trimStart();
  const above = request && line > lines.lineAt(request.requestLine.start) ? request : undefined;
  if (above && isInHead(above, line, document)) return inHeader(typed, caret);
  if (!/^[A-Za-z]*$/.test(typed)) return [];
  const isAlone = typed === caret.before && caret.after.trim() === '';
  if (above) return isAlone ? replacing(typed, caret, belowRequest(above, line, document)) : [];
  const isAboveRequest = request !== undefined && lines.lineAt(request.end) > line;
  const room: Room = { above: true, request: isAboveRequest ? undefined : startAt(line, document) };
  return replacing(typed, caret, [
    ...methods('', caret.after.startsWith(' ') ? '' : ' '),
    ...(isAlone ? snippetsFor(room) : []),
  ]);
}

function methods(before: string, after: string): Offer[] {
  return METHODS.map((label) => ({ kind: 'keyword', label, text: before + label + after }));
}

/** A `###` would be the block's second, or would cut the request off from its directives and scripts. */
function startAt(line: number, { text, lines }: HttpDocument): Room['request'] {
  const isBegun = /^(?:###|[ \t]*(?:(?:#+|\/\/)[ \t]*@|<))/m.test(text.slice(0, lines.startOf(line)));
  return isBegun ? 'bare' : 'separated';
}

/** After the body come checks, or the next request. The word that is being typed reads as the body's last line. */
function belowRequest(request: RequestNode, line: number, { lines }: HttpDocument): Offer[] {
  const { method, body, end, isOpenEnded, assertions, scriptsAfter, saves } = request;
  const isFirstBelowHead = body
    ? lines.lineAt(body.start) === line
    : assertions.length + scriptsAfter.length + saves.length === 0;
  if (isFirstBelowHead && (expectsBody(method) || method === 'GRAPHQL' || WEBSOCKET_METHODS.includes(method)))
    return [];
  if (body && lines.lineAt(body.end) >= line) {
    const balance = new JsonBalance();
    for (const one of body.lines) if (one.kind === 'line' && one.end < lines.startOf(line)) balance.feed(one.text);
    const goesOnWithText = body.format !== 'json' && lines.textOf(line - 1).trim() !== '';
    if (lines.lineAt(body.end) > line || balance.isOpen || goesOnWithText || isOpenEnded) return [];
  }
  if (lines.lineAt(end) > line) return snippetsFor({ below: true });
  return [...methods('###\n', ' '), ...snippetsFor({ below: true, request: 'separated' })];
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
