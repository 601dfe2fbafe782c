import { encodeComponent } from '../../prepare/encoding';
import { parse } from '../../syntax/parser';
import { EVENT_STREAM_METHODS, WEBSOCKET_METHODS } from '../../syntax/request-line';
import { hasName, valueOfHeader } from '../fields';
import type { Field, ImportedRequest, Leftover } from '../model';
import {
  displayText,
  isEmpty,
  joinTemplates,
  mapLiterals,
  type Template,
  trimTemplate,
  variableName,
} from '../template';
import { BodyWriter, pairOf, type SideFileStore, templatesOf, type WrittenBody } from './body';
import {
  commentLines,
  leftoverLines,
  oneLine,
  separatorLine,
  sourceOf,
  UNPRINTABLE,
  UnwritableTextError,
} from './text';

const LONGEST_REQUEST_LINE = 100;
const HEADER_NAME = /^(?:[!$%'*+.^_`|~\w-][!#$%&'*+.^_`|~\w-]*|[\w-]*\{\{[^{}]+\}\}[\w-]*)$/;
const UNSAFE_IN_URL = new RegExp(`[\\s\\\\]|${UNPRINTABLE.source}`, 'gu');
/** In a request file these are not HTTP methods. */
const PSEUDO_METHODS = new Set([...WEBSOCKET_METHODS, ...EVENT_STREAM_METHODS, 'GRAPHQL', 'CURL']);

interface WrittenRequest {
  /** Without a separator or a final line end. */
  readonly text: string;
  /** Each stands in the text as a comment. */
  readonly leftovers: readonly Leftover[];
}

/** The request's auth must already be among its headers and query. */
export function writeRequest(request: ImportedRequest, store: SideFileStore): WrittenRequest {
  const leftovers = [...request.leftovers];
  const { method } = request;
  if (!/^[A-Z][A-Z\d_-]*$/.test(method) || PSEUDO_METHODS.has(method))
    throw new UnwritableTextError('its method is not an HTTP method');
  if (isEmpty(request.url)) throw new UnwritableTextError('it has no URL');
  const sendable = request.headers.filter((header) => isSendable(header, leftovers));
  const bodyWriter = request.body && new BodyWriter(request.body, store, leftovers);
  const body = bodyWriter?.write(valueOfHeader(sendable, 'content-type')) ?? { lines: [] };
  const headers = withBodyHeaders(sendable, body, leftovers);
  const directives = [...(request.directives ?? []), ...(bodyWriter?.isVerbatim ? ['no-substitution'] : [])];
  const assertions = (request.expectedStatuses ?? []).map((status) => `?? status == ${status}`);
  const variables = (request.variables ?? []).map(({ name, value }) => `@${variableName(name)} = ${urlSource(value)}`);
  const listed = distinct(leftovers);
  const head = [
    ...commentLines(request.description),
    ...listed.flatMap(leftoverLines),
    ...variables,
    ...directives.map((directive) => `# @${directive}`),
    ...targetLines(request),
    ...headers.map(headerLine),
  ];
  const text = [head, body.lines, assertions]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
  checkReadsBack(text, {
    method,
    headers: headers.filter((header) => !header.disabled).length,
    directives: directives.length,
    assertions: assertions.length,
    variables: variables.length,
  });
  return { text, leftovers: listed };
}

/** A request that cannot be written stays whole as a comment. */
export function writeRequestOrComment(
  request: ImportedRequest,
  store: SideFileStore,
): WrittenRequest & { readonly runs: boolean } {
  const separator = separatorLine(request.title);
  try {
    const { text, leftovers } = writeRequest(request, store);
    return { text: `${separator}\n${text}`, leftovers, runs: true };
  } catch (error) {
    if (!(error instanceof UnwritableTextError)) throw error;
    const original = [
      `${request.method} ${displayText(targetOf(request))}`,
      ...request.headers.map(({ name, value = [] }) => `${displayText(name)}: ${displayText(value)}`),
      '',
      ...(request.body ? templatesOf(request.body).map(displayText) : []),
    ].join('\n');
    const leftovers = distinct([
      { summary: `This request, because ${error.message}.`, original },
      ...request.leftovers,
    ]);
    return { text: [separator, ...leftovers.flatMap(leftoverLines)].join('\n'), leftovers, runs: false };
  }
}

export function distinct(leftovers: readonly Leftover[]): Leftover[] {
  return [...new Map(leftovers.map((leftover) => [`${leftover.summary}\n${leftover.original}`, leftover])).values()];
}

function urlSource(template: Template): string {
  return sourceOf(mapLiterals(template, (text) => text.replace(UNSAFE_IN_URL, encodeComponent)));
}

function targetOf({ url, query }: ImportedRequest): Template {
  const enabled = query.filter((field) => !field.disabled).map(pairOf);
  return joinTemplates(enabled.length > 0 ? [url, joinTemplates(enabled, '&')] : [url], '?');
}

function targetLines(request: ImportedRequest): string[] {
  const { method, url, query, version } = request;
  const suffix = version ? ` ${version}` : '';
  const whole = `${method} ${urlSource(targetOf(request))}${suffix}`;
  if (!query.some((field) => field.disabled) && (whole.length <= LONGEST_REQUEST_LINE || query.length < 2))
    return [whole];
  let isFirst = true;
  const lines = query.map((field) => {
    const line = `${isFirst ? '?' : '&'}${urlSource(pairOf(field))}`;
    isFirst &&= field.disabled === true;
    return `    ${field.disabled ? '# ' : ''}${line}`;
  });
  return [`${method} ${urlSource(url)}${suffix}`, ...lines];
}

function isSendable(header: Field, leftovers: Leftover[]): boolean {
  const name = displayText(header.name).trim();
  const value = displayText(header.value ?? []).trim();
  // The length is counted when sending.
  if (hasName(header, 'content-length')) return false;
  const isPlaceholderOrToken =
    HEADER_NAME.test(name) && header.name.every((piece) => typeof piece !== 'string' || !piece.includes('{'));
  const isSyntax = hasName(header, 'x-request-type') && /^graphql$/i.test(value);
  if (isPlaceholderOrToken && !isSyntax && !value.includes('\n') && !UNPRINTABLE.test(value)) return true;
  leftovers.push({ summary: 'A header that cannot be sent.', original: `${name}: ${value}` });
  return false;
}

function withBodyHeaders(written: readonly Field[], body: WrittenBody, leftovers: Leftover[]): Field[] {
  let headers = [...written];
  for (const [name, value] of body.headers ?? []) {
    headers = headers.filter((header) => header.disabled || !hasName(header, name.toLowerCase()));
    headers.push({ name: [name], value: [value] });
  }
  if (body.defaultType !== undefined && valueOfHeader(headers, 'content-type') === undefined) {
    const header = { name: ['Content-Type'], value: [body.defaultType] };
    if (isSendable(header, leftovers)) headers.push(header);
  }
  return headers;
}

function headerLine({ name, value = [], disabled }: Field): string {
  if (disabled) return `# ${oneLine(`${displayText(name)}: ${displayText(value)}`)}`;
  return `${sourceOf(trimTemplate(name))}: ${sourceOf(trimTemplate(value))}`.trimEnd();
}

interface Shape {
  readonly method: string;
  readonly headers: number;
  readonly directives: number;
  readonly assertions: number;
  readonly variables: number;
}

/** The last line of defence: the parser must find one request, with nothing in it that was not meant. */
function checkReadsBack(text: string, meant: Shape): void {
  const { requests, imports, runs, variables, problems } = parse(text);
  const [request] = requests;
  // These two doubt the request itself, which is written as it came.
  const misreadings = problems.filter(
    ({ code, severity }) => severity === 'error' || (code !== 'unexpected-body' && code !== 'missing-boundary'),
  );
  const isAsMeant =
    request !== undefined &&
    requests.length === 1 &&
    request.method === meant.method &&
    request.curl === undefined &&
    request.headers.length === meant.headers &&
    request.directives.length === meant.directives &&
    request.assertions.length === meant.assertions &&
    variables.length === meant.variables &&
    [
      imports,
      runs,
      misreadings,
      request.scriptsBefore,
      request.scriptsAfter,
      request.saves,
      request.responseLinks,
    ].every((found) => found.length === 0);
  if (!isAsMeant) throw new UnwritableTextError('a request file would read it as something else');
}
