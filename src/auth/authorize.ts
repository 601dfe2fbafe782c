import { basicCredentials } from '../basic-credentials';
import { type Header, isNamed } from '../headers';
import { percentDecode } from '../percent-decode';
import type { OutgoingRequest } from '../prepare/request';
import { MASK, type Secrets } from '../prepare/secrets';
import type { Authenticator } from '../transport/exchange';
import { AuthorizationError, parseAuthorization } from './authorization';

export interface AuthorizedRequest {
  readonly request: OutgoingRequest;
  readonly authenticator?: Authenticator;
}

const CREDENTIAL_HEADER = /^(?:(?:proxy-)?authorization|cookie)$/i;
const USER_INFO = /^([^/?]+\/\/)([^/?]*)@/;

/** Turns the credentials written in a request into what may go on the wire. */
export async function authorize(request: OutgoingRequest, secrets: Secrets): Promise<AuthorizedRequest> {
  const userInfo = USER_INFO.exec(request.url)?.[2];
  refuseMasks(request.headers, userInfo);
  const hasHeader = request.headers.some(isAuthorization);
  if (!hasHeader && userInfo === undefined) return { request };

  const headers: Header[] = [];
  let authenticator: Authenticator | undefined;
  for (const header of request.headers) {
    const authorization = isAuthorization(header) ? parseAuthorization(header.value) : undefined;
    switch (authorization?.scheme) {
      case 'refused':
        throw new AuthorizationError(authorization.reason);
      case 'basic':
        secrets.add(authorization.password);
        headers.push({
          ...header,
          value: basic(`${authorization.user}:${authorization.password}`, secrets),
        });
        break;
      case 'digest':
        authenticator = (await import('./digest')).digestAuthenticator(authorization, secrets);
        break;
      case 'aws':
        authenticator = (await import('./aws')).awsAuthenticator(authorization, secrets);
        break;
      default:
        if (authorization) secrets.add(/^basic\s+(\S+)/i.exec(header.value)?.[1] ?? '');
        headers.push(header);
    }
  }
  if (userInfo) {
    const value = basicFromUrl(userInfo, secrets);
    if (!hasHeader) headers.push({ name: 'Authorization', value });
  }
  return { request: { ...request, url: request.url.replace(USER_INFO, '$1'), headers }, authenticator };
}

/** A mask gets into a file with text from the history, a preview or a report. As a password it could lock an account. */
function refuseMasks(headers: readonly Header[], userInfo: string | undefined): void {
  const header = headers.find(({ name, value }) => value.includes(MASK) && CREDENTIAL_HEADER.test(name));
  if (!header && !(userInfo && percentDecode(userInfo).includes(MASK))) return;
  throw new AuthorizationError(
    `The ${header ? `${header.name} header` : 'URL'} holds ${MASK}, the mask of a secret, so the request was not sent. ` +
      'Put the secret or a variable in its place.',
  );
}

function isAuthorization(header: Header): boolean {
  return isNamed(header, 'authorization');
}

function basic(login: string | Buffer, secrets: Secrets): string {
  const encoded = basicCredentials(login);
  secrets.add(encoded);
  return `Basic ${encoded}`;
}

function basicFromUrl(userInfo: string, secrets: Secrets): string {
  const colon = userInfo.indexOf(':');
  const password = colon < 0 ? '' : userInfo.slice(colon + 1);
  secrets.add(password);
  return basic(percentDecode(colon < 0 ? `${userInfo}:` : userInfo), secrets);
}
