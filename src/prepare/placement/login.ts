import { basicCredentials } from '../../basic-credentials';
import type { Secrets } from '../secrets';
import { isRawData, isUnresolved, textOf, type Expansion, type Piece } from '../variables/pieces';
import { MisfitError, verbatimAdvice } from './misfit';

const LOGIN = /^[ \t]*(basic|digest)[ \t]+(?![ \t]|[\w*]+ *=)([^: \t]*)(:|[ \t]+)(.*)$/is;

/**
 * The value of an Authorization header. In `Basic user password` and its kin, only a typed colon or space ends the
 * user name, so data that the line would divide or trim is encoded here already.
 */
export function placeInAuthorization(expansion: Expansion, secrets: Pick<Secrets, 'add'>): string {
  const text = textOf(expansion);
  if (!expansion.some(isRawData) || expansion.some(isUnresolved) || /[\r\n]/.test(text)) return text;
  const data = expansion.filter(isRawData);
  // A line break, which the text does not hold, stands for each piece of data.
  const login = LOGIN.exec(expansion.map((piece) => (isRawData(piece) ? '\n' : piece.text)).join(''));
  if (!login) return text;
  const [, scheme = '', userPattern = '', separator, passwordPattern = ''] = login;
  const inUser = data.slice(0, userPattern.split('\n').length - 1);
  let next = 0;
  const fill = (pattern: string): string => pattern.replace(/\n/g, () => data[next++]?.text ?? '');
  const [user, password] = [fill(userPattern), fill(passwordPattern)];

  const withColon = inUser.find((piece) => piece.text.includes(':'));
  if (withColon) throw colonInUser(withColon);
  const isPlain = !/\s/.test(user) && password === password.trimEnd();
  if (isPlain && (separator === ':' || (user !== '' && /^\S/.test(password)))) return text;
  if (scheme.toLowerCase() === 'basic') {
    const encoded = basicCredentials(`${user}:${password}`);
    for (const secret of [password, encoded]) secrets.add(secret);
    return `${scheme} ${encoded}`;
  }
  const misfit = /\s/.test(user) ? inUser.find((piece) => /\s/.test(piece.text)) : data.at(-1);
  if (isPlain || !misfit) return `${scheme} ${user}:${password}`;
  throw new MisfitError(misfit, 'holds a space, which a Digest line cannot carry in a user name or after a password.');
}

export function colonInUser(piece: Piece): MisfitError {
  return new MisfitError(piece, `holds a colon, which would end the user name. ${verbatimAdvice(piece)}`);
}
