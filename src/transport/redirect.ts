import { type Header, isNamed, withoutHeaders } from '../headers';
import type { OutgoingRequest } from '../prepare/request';
import { isCredentialHeaderName } from '../secret-names';
import { addressOf } from './address';
import { RedirectError } from './errors';
import type { SendOptions } from './exchange';

const BODY_HEADERS = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-language',
  'content-location',
  'content-disposition',
  'content-md5',
  'content-digest',
  'transfer-encoding',
  'expect',
];

export interface Redirection {
  readonly request: OutgoingRequest;
  readonly leavesOrigin: boolean;
}

/** The request that follows a redirect. */
export function redirected(
  request: OutgoingRequest,
  status: number,
  location: string,
  options: SendOptions,
): Redirection {
  const url = resolveLocation(location, request.url);
  const leavesOrigin = addressOf(url).origin !== addressOf(request.url).origin;
  let next = { ...request, url };
  if (status === 303 ? request.method !== 'HEAD' : status <= 302 && request.method === 'POST') {
    next = { ...next, method: 'GET', body: undefined, headers: withoutHeaders(next.headers, ...BODY_HEADERS) };
  }
  if (!leavesOrigin) return { request: next, leavesOrigin };
  const staysBehind = (header: Header): boolean =>
    isNamed(header, 'host') || isCredentialHeaderName(header.name) || options.holdsSecret?.(header.value) === true;
  return {
    leavesOrigin,
    request: {
      ...next,
      headers: next.headers.filter((header) => !staysBehind(header)),
      version: next.version === '1.1' ? '1.1' : '2',
      socketPath: undefined,
    },
  };
}

export function resolveLocation(location: string, base: string): string {
  const url = URL.canParse(location, base) ? new URL(location, base) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new RedirectError(
      `The redirect to ${location.slice(0, 200)} was not followed: it is no http or https URL. Add # @no-redirect to stop at this response.`,
    );
  }
  url.hash = '';
  // `URL` would escape an apostrophe in the query, which breaks a signed link.
  const query = /^[^?#]*(\?[!$-;=?-~]*)(#|$)/.exec(location)?.[1];
  if (query === undefined) return url.href;
  url.search = '';
  return url.href + query;
}
