import net from 'node:net';
import { Cookie, defaultPath, getPublicSuffix } from 'tough-cookie';
import type { Address } from './address';
import type { StoredCookie } from './stored-cookie';

const MAX_COOKIE_LENGTH = 16_384;

/** The cookie that a Set-Cookie header means; `undefined` if it is invalid, or not this host's to set. */
export function parseSetCookie(header: string, { host, path }: Address): StoredCookie | undefined {
  const cookie = header.length <= MAX_COOKIE_LENGTH ? Cookie.parse(header, { loose: true }) : undefined;
  if (!cookie || /\p{Cc}/u.test(cookie.key + cookie.value)) return undefined;
  const domain = cookie.cdomain() ?? host;
  const coversOthers = cookie.domain !== null && !net.isIP(host) && isPrivateDomain(domain);
  if (domain !== host && !(coversOthers && host.endsWith(`.${domain}`))) return undefined;
  if (/^__(secure|host)-/i.test(cookie.key) && !cookie.secure) return undefined;
  if (/^__host-/i.test(cookie.key) && (cookie.domain !== null || cookie.path !== '/')) return undefined;
  const expires = cookie.expiryTime(new Date()) ?? Infinity;
  return {
    name: cookie.key,
    value: cookie.value,
    domain,
    path: cookie.path ?? defaultPath(path.split('?', 1)[0]),
    hostOnly: !coversOthers,
    secure: cookie.secure,
    httpOnly: cookie.httpOnly,
    expires: expires === Infinity ? undefined : Math.max(0, expires),
  };
}

/** False for a public suffix such as `com` or `co.uk`. */
function isPrivateDomain(domain: string): boolean {
  return getPublicSuffix(domain, { allowSpecialUseDomain: true, ignoreError: true }) !== undefined;
}
