import { parseAuthorization } from '../../auth/authorization';
import { mediaTypeOf } from '../../headers';
import type { FileContext } from '../../prepare/variables/context';
import { scanTemplate } from '../../syntax/placeholders';
import { UNSUPPORTED_PROTOCOLS } from '../../syntax/request-line';
import type { BodyLine, HeaderNode, RequestNode } from '../../syntax/tree';
import { usualValuesOf } from '../header-catalog';
import { finding, gravestFor, type Finding, type RequestCheck } from './finding';

const HEADER_LINE = /^\s*([A-Za-z][\w-]*):(?!\/\/)/;

export function headerNamed({ headers }: RequestNode, lowerCaseName: string): HeaderNode | undefined {
  return headers.find(
    ({ name }) => name?.text.length === lowerCaseName.length && name.text.toLowerCase() === lowerCaseName,
  );
}

/** What a file is sent with. Where some of that cannot be read, it is an `Analysis` with obstacles. */
type Surroundings = FileContext & { readonly obstacles?: readonly unknown[] };

export function checkAuthorization(request: RequestNode, findings: Finding[]): void {
  const authorization = headerNamed(request, 'authorization');
  const refusal = authorization && whyRefused(authorization);
  if (refusal) findings.push(finding(gravestFor(request), 'unsupported', authorization, refusal));
}

export function bodyCheck(surroundings: Surroundings): RequestCheck {
  let hasDefaultType: boolean | undefined;
  return (request, findings) => {
    const { body } = request;
    if (!body) return;
    const slipped = headersInBody(request)[0];
    if (slipped) {
      const message = 'This looks like a header, but the blank line above makes it part of the body.';
      findings.push(finding('warning', 'header-in-body', slipped, message));
    } else if (
      (body.format === 'json' || body.format === 'ndjson') &&
      !maySetItself(request, 'content-type') &&
      isHttp(request)
    ) {
      if ((hasDefaultType ??= mayGetByDefault(surroundings, 'content-type'))) return;
      const message = 'This JSON is sent without a Content-Type, so many servers will not read it.';
      findings.push(finding('warning', 'missing-content-type', body.lines[0] ?? body, message));
    }
  };
}

function isHttp({ method }: RequestNode): boolean {
  return !Object.hasOwn(UNSUPPORTED_PROTOCOLS, method);
}

function whyRefused({ value }: HeaderNode): string | undefined {
  if (value[0]?.text.startsWith('Bearer ')) return undefined;
  const pieces = value.map((piece) => scanTemplate(piece).map((part) => (typeof part === 'string' ? part : 'x')));
  const text = pieces.map((parts) => parts.join('')).join(' ');
  // A variable may hold AWS's options.
  if (/^aws\s/i.test(text) && pieces.some((parts) => parts.length > 1)) return undefined;
  const authorization = parseAuthorization(text);
  return authorization.scheme === 'refused' ? authorization.reason : undefined;
}

/** The lines at the start of a body that were meant as headers. Text, YAML and messages may well start that way. */
export function headersInBody(request: RequestNode): BodyLine[] {
  const { body } = request;
  const first = body?.lines[0];
  const name = first?.kind === 'line' ? HEADER_LINE.exec(first.text)?.[1] : undefined;
  if (!body || !name || body.format === 'websocket') return [];
  if (usualValuesOf(name) === undefined && !/^x-|^content-|^api-?key$/i.test(name)) return [];
  if (body.format === 'text' && mediaTypeOf(headerNamed(request, 'content-type')?.value[0]?.text) !== '') return [];
  const end = body.lines.findIndex((line) => line.kind !== 'line' || !HEADER_LINE.test(line.text));
  return body.lines.slice(0, end < 0 ? undefined : end).filter((line) => line.kind === 'line');
}

/** A variable may supply the header's name, or its whole line. */
export function maySetItself(request: RequestNode, lowerCaseName: string): boolean {
  return (
    headerNamed(request, lowerCaseName) !== undefined ||
    request.headers.some(({ name }) => !name || name.text.includes('{{'))
  );
}

/** From the settings, an environment that applies or could be chosen, or `client.global.headers`. */
export function mayGetByDefault(surroundings: Surroundings, lowerCaseName: string): boolean {
  const { file, environment, access, obstacles = [] } = surroundings;
  const others = environment.name === undefined ? environment.set.names : [];
  const names = [environment, ...others.map((name) => environment.set.select(name))]
    .flatMap(({ defaultHeaders }) => defaultHeaders.map(({ name }) => name))
    .concat(Object.keys(access.workspace.settings.defaultHeaders));
  const setByScript = new RegExp(String.raw`headers\.set\(\s*["'\`]${lowerCaseName}["'\`]`, 'i');
  return (
    obstacles.length > 0 ||
    names.some((name) => name.toLowerCase() === lowerCaseName) ||
    [file, ...file.imported].some(({ document }) => setByScript.test(document.text))
  );
}
