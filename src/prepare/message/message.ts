import { InputError, located } from '../../errors';
import { headerValue, mediaTypeOf, withHeader, withoutHeaders, type Header } from '../../headers';
import { formatOfMediaType } from '../../syntax/body-format';
import { findDirective } from '../../syntax/directives';
import { EVENT_STREAM_METHODS, WEBSOCKET_METHODS } from '../../syntax/request-line';
import type { BodyNode, CurlDetails, RequestNode } from '../../syntax/tree';
import { UntrustedError } from '../errors';
import { placeInUrl, type UrlPlacement } from '../placement/url';
import { bodyOf, type HttpVersion, type OutgoingBody, type OutgoingRequest, type SocketStep } from '../request';
import { chooseArrays } from '../variables/arrays';
import { lookUp } from '../variables/lookup';
import { isUnresolved, textOf, type Expansion } from '../variables/pieces';
import type { Scope } from '../variables/scope';
import { bodyParts, resolvedFormat } from './body';
import { textPart, type BodyContext } from './body-context';
import { withDefaultHeaders, withUserAgent, writtenHeaders } from './headers';
import { expandLines } from './lines';
import { socketSteps } from './socket-steps';
import { isBarePath, joinHostAndPath, previewUrl, toAddress, UrlError, type Address } from './url';

export interface PreparedMessage {
  readonly request: OutgoingRequest;
  /** Present for a WebSocket. */
  readonly steps?: readonly SocketStep[];
  readonly notes: readonly string[];
}

/** The URL as the request line gives it. */
interface Target {
  readonly pieces: Expansion;
  readonly url: string;
  readonly placement: UrlPlacement;
}

interface Content {
  readonly headers: readonly Header[];
  readonly body?: OutgoingBody;
  /** curl's `-G` */
  readonly query?: string;
}

/** Resolves all that a request sends. `scriptHeaders` are those of `client.global.headers`. */
export async function prepareMessage(
  node: RequestNode,
  scope: Scope,
  scriptHeaders: readonly Header[],
): Promise<PreparedMessage> {
  const { file, access } = scope.context.shared;
  const context: BodyContext = {
    scope,
    substitutes: !findDirective(node, 'nosubstitution'),
    substitutesFiles: findDirective(node, 'injectvariables') !== undefined,
    formEncoding: findDirective(node, 'noautoencoding') ? 'never' : access.workspace.settings.formEncoding,
    notes: [],
    warn: scope.context.warn ?? (() => undefined),
  };
  try {
    const writtenMethod = await resolveMethod(node, scope);
    const placement = { encodes: !findDirective(node, 'noautoencoding'), warn: context.warn };
    const pieces = await chooseArrays(await expandLines(node.url, '', scope, true), 'element');
    const target = { pieces, url: placeInUrl(pieces, placement), placement };
    const own = await writtenHeaders(node.headers, scope);
    const implied = withImpliedHeaders(own, writtenMethod, node);
    const all = findDirective(node, 'nodefaultheaders')
      ? withUserAgent(implied)
      : await withDefaultHeaders(implied, scriptHeaders, scope);
    const isSocket = WEBSOCKET_METHODS.includes(writtenMethod) || /^wss?:/i.test(target.url);
    if (isSocket && writtenMethod === 'GRAPHQL')
      throw new InputError('GraphQL subscriptions over WebSocket are not supported. Use a WEBSOCKET request.');
    const { headers, body, query } = isSocket ? { headers: all } : await buildContent(node, all, context);
    const address = await resolveAddress(node, target, headerValue(headers, 'Host'), query, isSocket, scope);
    const request: OutgoingRequest = {
      method:
        isSocket || EVENT_STREAM_METHODS.includes(writtenMethod)
          ? 'GET'
          : writtenMethod === 'GRAPHQL'
            ? 'POST'
            : writtenMethod,
      url: address.url,
      socketPath: address.socketPath,
      headers: finalHeaders(headers, own, isBarePath(target.url)),
      body,
      version: versionOf(node),
    };
    return { request, steps: isSocket ? await socketSteps(node.body, context) : undefined, notes: context.notes };
  } catch (error) {
    throw located(error, file.locate(node.requestLine.start));
  }
}

async function resolveMethod({ method, methodSpan, requestLine }: RequestNode, scope: Scope): Promise<string> {
  if (!method.includes('{{')) return method;
  const resolved = (await scope.text({ ...(methodSpan ?? requestLine), text: method })).trim();
  if (/^[A-Za-z][\w-]*$/.test(resolved)) return resolved.toUpperCase();
  if (scope.context.isLenient) return resolved;
  throw new InputError(`"${resolved.slice(0, 100)}" is not a valid method.`);
}

function withImpliedHeaders(headers: Header[], method: string, { body }: RequestNode): Header[] {
  const implied = (name: string, value: string): Header[] =>
    headerValue(headers, name) === undefined ? [...headers, { name, value }] : headers;
  if (EVENT_STREAM_METHODS.includes(method)) return implied('Accept', 'text/event-stream');
  return body?.format === 'graphql' ? implied('Content-Type', 'application/json') : headers;
}

async function buildContent(
  { body, curl }: RequestNode,
  headers: readonly Header[],
  context: BodyContext,
): Promise<Content> {
  if (curl) return curl.data.length + curl.fields.length > 0 ? buildCurlContent(curl, headers, context) : { headers };
  const isGraphql = headerValue(headers, 'X-Request-Type')?.toLowerCase() === 'graphql';
  return {
    headers: isGraphql ? withoutHeaders(headers, 'X-Request-Type') : headers,
    body:
      body &&
      (await buildBody(
        isGraphql ? { ...body, format: 'graphql' } : body,
        headerValue(headers, 'Content-Type'),
        context,
      )),
  };
}

async function buildBody(body: BodyNode, contentType: string | undefined, context: BodyContext): Promise<OutgoingBody> {
  const mediaType = mediaTypeOf(contentType);
  const format = resolvedFormat(body, mediaType);
  if (format === 'graphql') return bodyOf([textPart(await (await import('./graphql')).graphqlText(body, context))]);
  if (format === 'multipart')
    return bodyOf(await (await import('./multipart')).multipartParts(body, contentType ?? '', context));
  const placedAs = mediaType === 'application/graphql' ? 'graphql' : format;
  return bodyOf(await bodyParts(body.lines, { ...context, format: placedAs, isGuessed: mediaType === '' }));
}

async function buildCurlContent(curl: CurlDetails, headers: readonly Header[], context: BodyContext): Promise<Content> {
  const { curlDataBody, curlFormBody } = await import('./curl-body');
  const mediaType = mediaTypeOf(headerValue(headers, 'Content-Type'));
  if (curl.fields.length > 0) {
    const { body, boundary } = await curlFormBody(curl.fields, context);
    const type = mediaType.startsWith('multipart/') ? mediaType : 'multipart/form-data';
    return { headers: withHeader(headers, 'Content-Type', `${type}; boundary=${boundary}`), body };
  }
  // curl calls any data a form unless it is told otherwise, JSON too.
  const format = curl.dataInQuery ? 'form' : formatOfMediaType(mediaType);
  const isGuessed = format === 'form' && /^\s*(?:\{\s*"|\[|<)/.test(curl.data[0]?.content.text ?? '');
  const body = await curlDataBody(curl.data, curl.dataSeparator, {
    ...context,
    format: isGuessed ? 'text' : format,
    isGuessed,
    isQuery: curl.dataInQuery,
  });
  if (!curl.dataInQuery) return { headers, body };
  const { access } = context.scope.context.shared;
  const buffers = await Promise.all(
    body.parts.map(async (part) => ('bytes' in part ? part.bytes : access.readBytes(part.file))),
  );
  return { headers, query: Buffer.concat(buffers).toString() };
}

async function resolveAddress(
  node: RequestNode,
  { pieces, url: written, placement }: Target,
  host: string | undefined,
  query: string | undefined,
  isSocket: boolean,
  scope: Scope,
): Promise<Address> {
  let url = written;
  if (isBarePath(url)) url = joinHostAndPath(host ?? (await hostVariable(node, scope, placement)), url);
  if (query !== undefined) url += `${url.includes('?') ? '&' : '?'}${query}`;
  const rules = { defaultScheme: isSocket ? 'ws' : 'http', encodes: placement.encodes } as const;
  const address = pieces.some(isUnresolved) ? previewUrl(pieces, url, rules) : toAddress(url, rules);
  const socketPath = node.curl?.socketPath ? await scope.text(node.curl.socketPath) : address.socketPath;
  if (socketPath === undefined) return address;
  if (!scope.context.shared.access.workspace.trusted) throw new UntrustedError('connect to a Unix socket');
  const fromResponse = pieces.findIndex(({ origin, text }) => origin === 'response' && text !== '');
  if (
    address.socketPath !== undefined &&
    fromResponse >= 0 &&
    !/unix:[^:]+:/.test(textOf(pieces.slice(0, fromResponse)))
  ) {
    throw new UrlError('A value from a response cannot choose a Unix socket to connect to.');
  }
  return { url: address.url, socketPath };
}

async function hostVariable({ requestLine }: RequestNode, scope: Scope, placement: UrlPlacement): Promise<string> {
  if (!lookUp('host', scope.context))
    throw new UrlError('This URL is only a path. Add a Host header, define `@host`, or write the whole URL.');
  return placeInUrl(await scope.expand({ ...requestLine, text: '{{host}}' }), placement);
}

/** The length is counted afresh, and a default Host serves only a bare path. */
function finalHeaders(headers: readonly Header[], own: readonly Header[], isPath: boolean): Header[] {
  const kept = withoutHeaders(headers, 'Content-Length');
  const host = headerValue(kept, 'Host');
  if (host === undefined) return kept;
  if (!isPath) return headerValue(own, 'Host') === undefined ? withoutHeaders(kept, 'Host') : kept;
  return withHeader(kept, 'Host', host.replace(/^\w+:\/\//, '').split('/', 1)[0] ?? host);
}

function versionOf({ version }: RequestNode): HttpVersion {
  if (!version || !/^HTTP\/2/i.test(version.text)) return '1.1';
  return version.text.includes('(') ? '2-prior-knowledge' : '2';
}
