// Which parts of a value are the credential. Each function takes text whose placeholders are filled with `FILLER`.
import type { Span } from '../../syntax/tree';

/** Stands for each character of a placeholder, so that a space or colon inside one parts nothing. */
export const FILLER = '\ue000';

export type PartsOf = (text: string) => Span[];

const KNOWN_SCHEME = /^\s*(?:Bearer|Basic|Digest|AWS|Token)(?:\s|$)/i;

/** `undefined` for a header that holds no credential. */
export function partsOfHeader(name: string): PartsOf | undefined {
  if (/^(?:proxy-)?authorization$/i.test(name)) return authorizationParts;
  return /^cookie$/i.test(name) ? cookieParts : undefined;
}

/** For a variable's value, which may be all of a header or a piece of one. */
export function valueParts(text: string): Span[] {
  return KNOWN_SCHEME.test(text) ? authorizationParts(text) : [{ start: 0, end: text.length }];
}

export function cookieParts(text: string): Span[] {
  return groupsOf(text, /(?:^|;)(?:[^=;]*=)?([^;]*)/dg);
}

/** The password of `user:password`. Where there is none, the user is an API key. */
export function loginParts(text: string, start = 0): Span[] {
  const user = /^[^\s:]*(?::|\s+)(?=\s*\S)/.exec(text.slice(start))?.[0] ?? '';
  return [{ start: start + user.length, end: text.length - (user === '' && text.endsWith(':') ? 1 : 0) }];
}

/** For one URL, which may lack its scheme. */
export function urlParts(text: string): Span[] {
  const [login] = groupsOf(text, /^(?:[^/?]*\/\/)?([^/?]*)@/dg);
  return login ? loginParts(text.slice(0, login.end), login.start) : [];
}

/** For any text: the password of each URL in it. */
export function embeddedUrlParts(text: string): Span[] {
  return groupsOf(text, /:\/\/[^\s/?:"]*:([^\s/?"]+)@/dg);
}

function authorizationParts(text: string): Span[] {
  const scheme = (KNOWN_SCHEME.test(text) ? /^\s*\S+\s*/ : /^\s*[\w\ue000-]+\s+(?=\S)/).exec(text)?.[0] ?? '';
  const name = scheme.trim().toLowerCase();
  const rest = text.slice(scheme.length);
  if (name === 'basic' || (name === 'digest' && !/^\w+\*?\s*=/.test(rest))) return loginParts(text, scheme.length);
  if (name !== 'aws' || !/\S\s+\S/.test(rest)) return [{ start: scheme.length, end: text.length }];
  return groupsOf(text, /^\s*\S+\s+\S+|(?:region|service):\s*\S*|(?:token:\s*)?(\S+)/dgi);
}

function groupsOf(text: string, pattern: RegExp): Span[] {
  return [...text.matchAll(pattern)].flatMap(({ indices }) => {
    const [start, end] = indices?.[1] ?? [];
    return start === undefined || end === undefined ? [] : { start, end };
  });
}
