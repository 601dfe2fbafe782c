import { InputError } from '../../errors';
import { encodeIllegal } from '../../prepare/encoding';
import { MASK } from '../../prepare/secrets';
import { resolveLocation } from '../../transport/redirect';

export class LinkError extends InputError {
  override readonly name = 'LinkError';
}

const LONGEST_URL = 16_000;

/**
 * The absolute URL of a link. It has no white space, brace or backslash, so in a request line it is one URL and
 * nothing else.
 */
export function urlOfLink(target: string, base: string): string {
  if (target.length > LONGEST_URL) throw new LinkError(`A link of over ${LONGEST_URL} characters cannot be followed.`);
  const httpBase = base.replace(/^ws/, 'http');
  const url = URL.canParse(target, httpBase) ? new URL(target, httpBase) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    throw new LinkError('This link is no http or https URL, so it cannot be followed.');
  if (url.username || url.password)
    throw new LinkError('This link holds a user name or a password, so it is neither followed nor written.');
  // In a request line, `unix:` names a socket on this machine.
  if (url.hostname === 'unix' || !/^(?:[\w.-]+|\[[\da-f:]+\])$/.test(url.hostname))
    throw new LinkError('The host of this link cannot be written in a request.');
  const whole = url.origin + encodeIllegal(resolveLocation(target, httpBase).slice(url.origin.length));
  if (whole.includes(encodeIllegal(MASK)))
    throw new LinkError('The history has masked a secret in this link. Send the request again to get the whole link.');
  return whole;
}

/** A WebSocket has the origin of its handshake. */
export function originOf(url: string): string | undefined {
  return URL.canParse(url) ? new URL(url.replace(/^ws/, 'http')).origin : undefined;
}
