import { basicCredentials } from '../basic-credentials';
import { type Header, isNamed } from '../headers';
import { percentDecode } from '../percent-decode';
import type { OutgoingRequest } from '../prepare/request';
import type { Secrets } from '../prepare/secrets';
import type { Authenticator } from '../transport/exchange';
import { AuthorizationError, parseAuthorization } from './authorization';

export interface AuthorizedRequest {
  readonly request: OutgoingRequest;
  readonly authenticator?: Authenticator;
}

const USER_INFO = /^([^/?]+\/\/)([^/?]*)@/;

/** Turns the credentials written in a request into what may go on the wire. */
export async function authorize(request: OutgoingRequest, secrets: Secrets): Promise<AuthorizedRequest> {
  const userInfo = USER_INFO.exec(request.url)?.[2];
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
