import { cookieFields } from '../cookie-fields';
import { InputError } from '../errors';
import { type Header, headerValues, isNamed, withHeader, withoutHeaders } from '../headers';
import type { OutgoingRequest } from '../prepare/request';
import { type Address, basicAuthorization } from './address';

/** Node has zstd exactly where it lists its version, which can be told without loading zlib. */
export const HAS_ZSTD = 'zstd' in process.versions;
const ACCEPT_ENCODING = HAS_ZSTD ? 'gzip, deflate, br, zstd' : 'gzip, deflate, br';
const USUALLY_BODILESS = new Set(['GET', 'HEAD', 'DELETE', 'OPTIONS', 'TRACE', 'CONNECT']);
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_FIELD_TEXT = /[^\t\x20-\x7e\x80-\uffff]/;

/** The typed headers in their order, with what the protocol needs and the user did not type. */
export function completeHeaders(request: OutgoingRequest, address: Address, jarCookies: string | undefined): Header[] {
  const typed = new Set(request.headers.map(({ name }) => name.toLowerCase()));
  let headers = typed.has('host')
    ? [...request.headers]
    : [{ name: 'Host', value: address.authority }, ...request.headers];
  const add = (name: string, value: string): void => {
    if (!typed.has(name.toLowerCase())) headers.push({ name, value });
  };
  if (address.credentials !== undefined) add('Authorization', basicAuthorization(address.credentials));
  if (jarCookies) headers = withJarCookies(headers, jarCookies);
  // A range of compressed bytes cannot be decoded.
  add('Accept-Encoding', typed.has('range') ? 'identity' : ACCEPT_ENCODING);
  const length = String(request.body?.length ?? 0);
  if (typed.has('transfer-encoding')) headers = chunkedHeaders(headers);
  else if (typed.has('content-length')) headers = withHeader(headers, 'Content-Length', length);
  else if (request.body || !USUALLY_BODILESS.has(request.method)) add('Content-Length', length);
  add('Connection', 'keep-alive');
  return headers;
}

export function checkHead({ method, headers }: OutgoingRequest): void {
  if (!TOKEN.test(method)) throw new InputError(`${JSON.stringify(method)} is not a valid method.`);
  for (const { name, value } of headers) {
    if (!TOKEN.test(name)) throw new InputError(`${JSON.stringify(name)} is not a valid header name.`);
    if (!NOT_FIELD_TEXT.test(value)) continue;
    const fault = /[\r\n]/.test(value) ? 'a line break' : 'a control character';
    throw new InputError(`The value of the header ${name} holds ${fault}, so the request was not sent.`);
  }
}

function chunkedHeaders(headers: readonly Header[]): Header[] {
  if (!/(^|,)\s*chunked\s*$/i.test(headerValues(headers, 'transfer-encoding').join())) {
    throw new InputError('Transfer-Encoding must end with "chunked", or the server cannot tell where the body ends.');
  }
  return withoutHeaders(headers, 'content-length');
}

/** A typed cookie wins over the jar's of the same name. */
function withJarCookies(headers: Header[], jarCookies: string): Header[] {
  const first = headers.find((header) => isNamed(header, 'cookie'));
  if (!first) return [...headers, { name: 'Cookie', value: jarCookies }];
  const typedNames = new Set(cookieFields(headerValues(headers, 'cookie').join(';')).map(({ name }) => name));
  const added = jarCookies.split('; ').filter((pair) => !typedNames.has(cookieFields(pair)[0].name));
  if (added.length === 0) return headers;
  const value = [first.value.replace(/;\s*$/, ''), ...added].filter(Boolean).join('; ');
  return headers.map((header) => (header === first ? { name: first.name, value } : header));
}
