import { isData, isForeign, textOf, type Expansion, type Piece } from '../variables/pieces';
import { encodeData } from './fields';
import { colonInUser } from './login';
import { MisfitError } from './misfit';

export const SCHEME = /^([a-z][a-z\d+.-]*):\/\//i;

/**
 * Data that stands before the path of a URL. It may be the whole start, the password, the port or a label of the
 * host, or begin the path; it never turns a written host into another. `before` is the URL so far.
 */
export function placeInAuthority(piece: Piece, before: string, after: Expansion): string {
  const { text } = piece;
  const authority = before.replace(SCHEME, '');
  const host = authority.slice(authority.lastIndexOf('@') + 1);
  const startsPath = /^[/?]/.test(text);
  const isWholeStart = before === '' && (startsPath || SCHEME.test(text));
  const endsHost = startsPath && /[^:]$/.test(host);
  const restOfLogin = /^[^/?#]*@/.exec(textOf(after.filter((next) => !isData(next))))?.[0];
  if (!isWholeStart && !endsHost && restOfLogin) {
    if (text.includes(':') && !authority.includes(':') && restOfLogin.includes(':')) throw colonInUser(piece);
    return encodeData(piece, /[/?#@]/g);
  }
  const nextData = after.findIndex(isData);
  const following = textOf(nextData < 0 ? after : after.slice(0, nextData));
  if (text === '' || fits(piece, host, following, isWholeStart)) return text;
  throw new MisfitError(
    piece,
    `would change the host that is written here, so nothing was sent. If it is a path, put a / before {{${piece.name}}}; if it is a whole URL, let it start the line.`,
  );
}

function fits(piece: Piece, host: string, following: string, isWholeStart: boolean): boolean {
  const { text, origin } = piece;
  const isLabels = /^(?:[\w.-]|[^\0-\x7f])+$/.test(text);
  if (following.startsWith('://')) return isLabels;
  const hostGoesOn = /^[\w.-]/.test(following);
  if (host === '') return isWholeStart || !hostGoesOn || isLabels;
  if (host.endsWith(':')) return /^\d+(?:[/?]|$)/.test(text) || (host === 'unix:' && text.startsWith('/'));
  if (/[.-]$/.test(host)) return hostGoesOn ? isLabels : /^[\w.-]+(?::\d+)?(?:[/?]|$)/.test(text);
  // In `shop{{n}}.example.com` the written domain is still to come.
  if (/^[\w-]*\.[\w-]+\.\w/.test(following)) return isLabels;
  if (/^[/?]/.test(text)) return true;
  const isPlainName = !/[.:]/.test(host);
  if (isPlainName && /^[\w-]*\.\w/.test(following)) return /^[\w-]+$/.test(text);
  return /^\d+$/.test(text) && !isForeign(piece) && (isPlainName || origin === 'input');
}
