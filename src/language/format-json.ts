import { isJsonType, mediaTypeOf } from '../headers';
import { withoutJsonComments } from '../syntax/json-comments';
import { marginAt, writtenText } from '../syntax/markdown-document';
import { parse } from '../syntax/parser';
import { scanTemplate } from '../syntax/placeholders';
import type { BodyFormat, BodyNode, HttpDocument, RequestNode } from '../syntax/tree';
import { layOutJson, NotJsonError, type JsonLine } from './json-layout';
import { lineEndOf, type Replacement } from './places';
import { headerNamed } from './problems/headers';

const NOT_JSON: Partial<Record<BodyFormat, string>> = {
  ndjson: 'it has one JSON value on each line, and must stay so',
  graphql: 'it is GraphQL',
  websocket: 'it holds WebSocket messages',
};

/** No replacement and no reason: the body is laid out already. */
export interface JsonFormatting {
  readonly replacement?: Replacement;
  /** Why the body is left alone, as the end of a sentence. */
  readonly reason?: string;
}

/** What is sent changes only in the white space between tokens. */
export function formatJsonBody(document: HttpDocument, request: RequestNode, indent: string): JsonFormatting {
  const { body } = request;
  const reason = objectionTo(request, document);
  if (!body || reason) return { reason: reason ?? 'the request has none' };
  const firstLine = document.lines.lineAt(body.start);
  const written = writtenText(document, body);
  let laidOut: string;
  try {
    laidOut = layOutJson(linesOf(written, body, document), indent);
  } catch (error) {
    if (!(error instanceof NotJsonError)) throw error;
    return { reason: `in line ${firstLine + error.line + 1}, ${error.message}` };
  }
  const lineStart = lineEndOf(document.text) + marginAt(document, firstLine);
  const text = laidOut.replace(/\n(?=(.?))/g, (_, next) => (next ? lineStart : lineEndOf(lineStart)));
  if (text === document.text.slice(body.start, body.end)) return {};

  // Placeholders, escapes and comments are read line by line, so new line breaks could make or break one.
  const head = writtenText(document, { start: request.requestLine.start, end: body.start });
  if (meaningOf(head + laidOut) !== meaningOf(head + written))
    return { reason: 'on other lines, its braces or comments would be read differently' };
  return { replacement: { start: body.start, end: body.end, text } };
}

/** For Format Document, which passes over the bodies that cannot be formatted. */
export function formatJsonBodies(document: HttpDocument, indent: string): Replacement[] {
  return document.requests.flatMap((request) => formatJsonBody(document, request, indent).replacement ?? []);
}

function objectionTo(request: RequestNode, document: HttpDocument): string | undefined {
  const { body, curl, problems } = request;
  if (curl) return 'it is part of a curl command. Turn the command into a request first';
  if (!body) return undefined;
  if (body.format !== 'json') return NOT_JSON[body.format] ?? 'it is not JSON, by its Content-Type or its first line';
  if (body.lines.some(({ kind }) => kind === 'include')) return 'it comes from a file';
  const error = problems.find(({ severity }) => severity === 'error');
  if (error) return `the request has an error in line ${document.lines.lineAt(error.start) + 1}`;
  const type = headerNamed(request, 'content-type')?.value[0]?.text ?? '';
  return mediaTypeOf(type).includes('{{') && !isJsonVariable(type, document)
    ? 'its Content-Type comes from a variable that this file does not define as JSON'
    : undefined;
}

function isJsonVariable(contentType: string, { variables }: HttpDocument): boolean {
  const name = /^\{\{\s*([^{}\s]+)\s*\}\}\s*(?:;|$)/.exec(contentType)?.[1];
  const values = variables.filter((definition) => definition.name.text === name).map(({ value }) => value.text);
  return values.length > 0 && values.every((value) => isJsonType(mediaTypeOf(value)));
}

function linesOf(written: string, body: BodyNode, { lines }: HttpDocument): JsonLine[] {
  const first = lines.lineAt(body.start);
  const sent = new Set(body.lines.map(({ start }) => lines.lineAt(start) - first));
  return written.split(/\r\n?|\n/).map((text, index) => ({ text, isAside: !sent.has(index) }));
}

/** All that the engine takes from a request's text, but for white space. */
function meaningOf(text: string): string {
  const { requests, variables, problems } = parse(text);
  const contentOf = (body: BodyNode | undefined): string =>
    withoutJsonComments(body?.lines.filter((line) => line.kind === 'line') ?? [])
      .flatMap((line) => scanTemplate(line))
      .map((piece) => (typeof piece === 'string' ? piece.replace(/\s+/g, '') : `\0${piece.expression.text}\0`))
      .join('');
  return JSON.stringify([
    requests.map(({ body, headers, directives }) => [body?.format, contentOf(body), headers.length, directives.length]),
    variables.map(({ value }) => value.text.replace(/\r\n?/g, '\n')),
    problems.filter(({ severity }) => severity === 'error').length,
  ]);
}
