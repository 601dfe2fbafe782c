import { InputError } from '../../errors';
import { encodeComponent, encodeIllegal, encodeUnsendable } from '../encoding';
import { SCHEME } from '../placement/authority';
import { textOf, type Expansion } from '../variables/pieces';

export class UrlError extends InputError {
  override readonly name = 'UrlError';
}

export interface Address {
  readonly url: string;
  readonly socketPath?: string;
}

export interface UrlRules {
  /** For a URL without one, where the port is not a TLS port. */
  readonly defaultScheme: 'http' | 'ws';
  readonly encodes: boolean;
}

const PLAIN_AUTHORITY = /^(?:[a-z][a-z\d-]*(?:\.[a-z][a-z\d-]*)*|127\.0\.0\.[1-9])(?::[1-9]\d{0,3}|:[1-5]\d{4})?$/;
const UNIX_SOCKET = /^unix:([^:]+):(.*)$/s;

export function isBarePath(url: string): boolean {
  return url.startsWith('/') || url === '*';
}

export function joinHostAndPath(host: string, path: string): string {
  return `${host.endsWith('/') ? host.slice(0, -1) : host}${path === '*' ? '/*' : path}`;
}

/** Completes and encodes a URL. The path and query are never normalised. */
export function toAddress(url: string, { defaultScheme, encodes }: UrlRules): Address {
  const writtenScheme = SCHEME.exec(url)?.[1]?.toLowerCase();
  const rest = writtenScheme === undefined ? url : url.slice(writtenScheme.length + 3);
  const [, socketPath, socketTarget] = UNIX_SOCKET.exec(rest) ?? [];
  const [withoutFragment = ''] = (socketPath === undefined ? rest : `localhost${socketTarget}`).split('#', 1);
  const targetStart = withoutFragment.search(/[/?]|$/);
  const authority = withoutFragment.slice(0, targetStart);
  const scheme = writtenScheme ?? (/:8?443$/.test(authority) ? `${defaultScheme}s` : defaultScheme);
  if (!/^(?:http|ws)s?$/.test(scheme))
    throw new UrlError(`The scheme ${scheme}: is not supported. Use http, https, ws or wss.`);
  const target = (encodes ? encodeIllegal : encodeUnsendable)(withoutFragment.slice(targetStart));
  return {
    url: `${scheme}://${encodeAuthority(authority, url)}${target.startsWith('/') ? '' : '/'}${target}`,
    socketPath,
  };
}

function encodeAuthority(authority: string, url: string): string {
  if (PLAIN_AUTHORITY.test(authority)) return authority;
  const at = authority.lastIndexOf('@');
  const credentials = at < 0 ? '' : `${encodeIllegal(authority.slice(0, at)).replace(/[@[\]]/g, encodeComponent)}@`;
  const host = authority.slice(at + 1);
  const port = /:\d+$/.exec(host)?.[0] ?? '';
  // `URL` would take a backslash for a slash and drop tabs and line breaks, and so reach another host.
  if (/[\s\\]/.test(host) || !URL.canParse(`http://${host}/x`) || host === '') {
    const shown = at < 0 ? url : url.replace(authority, host);
    throw new UrlError(
      `"${shown.slice(0, 200)}" is not a valid URL: ${host === '' ? 'it has no host' : `"${host.slice(0, 100)}" is not a host and port`}.`,
    );
  }
  return `${credentials}${new URL(`http://${host}`).hostname}${port}`;
}

/** A preview shows the placeholders that it could not fill as they are written. */
export function previewUrl(expansion: Expansion, url: string, rules: UrlRules): Address {
  try {
    const address = toAddress(url, rules);
    const open = expansion.filter(({ origin }) => origin === 'unresolved');
    return {
      ...address,
      url: open.reduce((shown, { text }) => shown.replace(encodeIllegal(text), () => text), address.url),
    };
  } catch (error) {
    if (error instanceof UrlError) return { url: textOf(expansion) };
    throw error;
  }
}
