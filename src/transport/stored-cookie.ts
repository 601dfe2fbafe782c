import { isRecord } from '../prepare/settings';
import { type Address, isLocalName } from './address';

export interface StoredCookie {
  readonly name: string;
  readonly value: string;
  readonly domain: string;
  readonly path: string;
  /** Sent to `domain` itself, and to no host below it. */
  readonly hostOnly: boolean;
  readonly secure: boolean;
  readonly httpOnly: boolean;
  /** Milliseconds since the epoch; absent for a session cookie. */
  readonly expires?: number;
}

export function isStoredCookie(value: unknown): value is StoredCookie {
  return (
    isRecord(value) &&
    [value.name, value.value, value.domain, value.path].every((field) => typeof field === 'string') &&
    (value.expires === undefined || typeof value.expires === 'number')
  );
}

/** A cookie replaces the one with the same identity. */
export function identityOf({ name, domain, path }: StoredCookie): string {
  return `${domain};${path};${name}`;
}

export function isAlive({ expires }: StoredCookie): boolean {
  return expires === undefined || expires > Date.now();
}

/** The rules of RFC 6265, section 5.4. As in browsers, loopback counts as secure. */
export function isSentTo(cookie: StoredCookie, { host, path, secure }: Address): boolean {
  if (host !== cookie.domain && (cookie.hostOnly || !host.endsWith(`.${cookie.domain}`))) return false;
  if (cookie.secure && !secure && !isLocalName(host) && !/^(127(\.\d+){3}|::1)$/.test(host)) return false;
  if (!path.startsWith(cookie.path) || !isAlive(cookie)) return false;
  return cookie.path.endsWith('/') || ['/', '?', ''].includes(path.charAt(cookie.path.length));
}
