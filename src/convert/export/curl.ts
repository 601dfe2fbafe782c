import { type Header, headerValue, withoutHeaders } from '../../headers';
import type { BodyPart } from '../../prepare/request';
import type { Preview } from '../../run/preview';
import { NotCopyableError } from '../errors';
import { type Copy, copyable, type CopyableRequest, textOfPart } from './copy';
import { formOptions } from './curl-form';
import { LONGEST_CMD_COMMAND, type Shell, type ShellId, SHELLS } from './shells';

/** A flag and its value. */
type Option = readonly [string, string?];

const USUALLY_BODILESS = new Set(['GET', 'HEAD', 'DELETE', 'OPTIONS', 'TRACE', 'CONNECT']);

export async function copyAsCurl(source: Preview, shellId: ShellId, signal: AbortSignal): Promise<Copy> {
  const shell = SHELLS[shellId];
  const prepared = await copyable(source, signal);
  const { request, parts } = prepared;
  const form = formOptions(parts, headerValue(request.headers, 'content-type'), shell);
  const body = form ?? dataOptions(parts, shell);
  const isWholeServer = request.method === 'OPTIONS' && /^\w+:\/\/[^/]*\/\*$/.test(request.url);
  const options: Option[] = [
    ...methodOptions(request.method, parts.length > 0),
    ...(isWholeServer ? [['--request-target', '*'] as const] : []),
    ...transferOptions(source),
    ...(await credentialOptions(prepared)),
    ...(form ? withoutHeaders(request.headers, 'content-type') : request.headers).map(headerOption),
    ...impliedHeaderOptions(prepared),
    ...(body ?? []),
  ];
  const lines = options.map(([flag, value]) => (value === undefined ? flag : `${flag} ${shell.quote(value)}`));
  const url = isWholeServer ? request.url.slice(0, -1) : request.url;
  const command = [`${shell.command} ${shell.quote(url)}`, ...lines].join(` ${shell.continuation}\n  `);
  const text = body ? command : shell.withBody(command, parts);
  if (shellId === 'cmd' && text.length > LONGEST_CMD_COMMAND) {
    throw new NotCopyableError('The command is too long for cmd. Copy it for PowerShell or bash.');
  }
  const mayChange = shellId !== 'posix' && options.some(([, value = '']) => /[^\p{ASCII}]/u.test(value));
  const warnings = [
    ...prepared.warnings,
    ...(mayChange ? ['curl on Windows may change characters outside ASCII.'] : []),
  ];
  return {
    text,
    holdsSecrets: prepared.holdsSecrets || /\/\/[^/]*@/.test(source.connection.forcedProxy ?? ''),
    warnings,
  };
}

/** A method that curl chooses by itself is not named, so that a redirect may change it. */
function methodOptions(method: string, hasBody: boolean): Option[] {
  if (method === 'HEAD' && hasBody) throw new NotCopyableError('curl cannot send a HEAD request that has a body.');
  if (method === 'HEAD') return [['--head']];
  return method === (hasBody ? 'POST' : 'GET') ? [] : [['--request', method]];
}

function transferOptions({ request, connection }: Preview): Option[] {
  const wanted: [boolean, Option][] = [
    [/[[\]{}]/.test(request.url), ['--globoff']],
    [/^[^?]*\/(\.|%2e){1,2}([/?]|$)/i.test(request.url), ['--path-as-is']],
    [request.version === '2', ['--http2']],
    [request.version === '2-prior-knowledge', ['--http2-prior-knowledge']],
    [request.socketPath !== undefined, ['--unix-socket', request.socketPath]],
    [connection.forcedProxy !== undefined, ['--proxy', connection.forcedProxy]],
    [!connection.tls.verify, ['--insecure']],
    [connection.followRedirects, ['--location']],
    [headerValue(request.headers, 'accept-encoding') !== undefined, ['--compressed']],
  ];
  return wanted.filter(([isWanted]) => isWanted).map(([, option]) => option);
}

async function credentialOptions({ request, authorization, signedHeaders }: CopyableRequest): Promise<Option[]> {
  if (authorization.scheme === 'digest')
    return [['--digest'], ['--user', `${authorization.user}:${authorization.password}`]];
  if (authorization.scheme !== 'aws') return [];
  // Reqline's own signature tells the region and service that it chose, and the headers that the service needs.
  const signed = await signedHeaders();
  const [, region, service] = /\/([^/]+)\/([^/]+)\/aws4_request/.exec(headerValue(signed, 'authorization') ?? '') ?? [];
  const added = withoutHeaders(signed, 'authorization', 'x-amz-date', ...request.headers.map(({ name }) => name));
  return [
    ['--aws-sigv4', `aws:amz:${region}:${service}`],
    ['--user', `${authorization.accessKeyId}:${authorization.secretAccessKey}`],
    ...added.map(headerOption),
  ];
}

function headerOption({ name, value }: Header): Option {
  return ['--header', value === '' ? `${name};` : `${name}: ${value}`];
}

/** curl would call a body with no type a form, and would not say that a POST is empty. */
function impliedHeaderOptions({ request, parts }: CopyableRequest): Option[] {
  const lacks = (name: string): boolean => headerValue(request.headers, name) === undefined;
  if (parts.length > 0) return lacks('content-type') ? [['--header', 'Content-Type:']] : [];
  const saysEmpty = !USUALLY_BODILESS.has(request.method) && lacks('transfer-encoding');
  return saysEmpty ? [['--header', 'Content-Length: 0']] : [];
}

/** `undefined` if no argument can hold the body. */
function dataOptions([part, second]: readonly BodyPart[], shell: Shell): Option[] | undefined {
  if (!part) return [];
  if (second) return undefined;
  if ('file' in part) return [['--data-binary', `@${part.file}`]];
  const text = textOfPart(part);
  return text !== undefined && shell.carries(text) ? [['--data-raw', text]] : undefined;
}
