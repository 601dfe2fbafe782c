import { constants, createHash, createHmac, sign, type SignKeyObjectInput, verify } from 'node:crypto';
import { ScriptError } from '../errors';

/** Bytes, as a script gave them. */
export interface Encoded {
  readonly text: string;
  /** `hex`, `base64`, or the name of a charset. */
  readonly encoding: string;
}

const CHARSETS = new Map<string, BufferEncoding>([
  ['utf8', 'utf8'],
  ['utf16le', 'utf16le'],
  ['iso88591', 'latin1'],
  ['latin1', 'latin1'],
  ['ascii', 'latin1'],
  ['usascii', 'latin1'],
]);

export function bytesOf({ text, encoding }: Encoded): Buffer {
  if (encoding === 'hex' || encoding === 'base64') {
    // Buffer.from would drop what it cannot read, and the signature would be wrong with no word of why.
    const isValid =
      encoding === 'hex' ? /^[\da-f]*$/i.test(text) && text.length % 2 === 0 : /^[\w+/\s-]*[=\s]*$/.test(text);
    if (!isValid) throw new ScriptError(`The text is not valid ${encoding === 'hex' ? 'hexadecimal' : 'Base64'}.`);
    return Buffer.from(text, encoding);
  }
  const charset = CHARSETS.get(encoding.toLowerCase().replace(/[-_]/g, ''));
  if (!charset)
    throw new ScriptError(`The encoding "${encoding}" is not supported. Use UTF-8, UTF-16LE or ISO-8859-1.`);
  return Buffer.from(text, charset);
}

export function digest(algorithm: string, secret: Encoded | null, parts: readonly Encoded[]): Buffer {
  const hash = secret ? createHmac(algorithm, bytesOf(secret)) : createHash(algorithm);
  for (const part of parts) hash.update(bytesOf(part));
  return hash.digest();
}

/** The Base64url signature of a JWT's first two parts. The key is a secret for HS, else PEM. */
export function signJwt(algorithm: string, key: Encoded, content: string): string {
  const { hash, options } = schemeOf(algorithm, key);
  const signature = options
    ? sign(hash, Buffer.from(content), options)
    : digest(hash, key, [{ text: content, encoding: 'utf8' }]);
  return signature.toString('base64url');
}

export function isJwtSignature(algorithm: string, key: Encoded, content: string, signature: string): boolean {
  const { hash, options } = schemeOf(algorithm, key);
  if (options) return verify(hash, Buffer.from(content), options, Buffer.from(signature, 'base64url'));
  // Else anybody could sign a token with the public key as the secret.
  return !key.text.includes('-----BEGIN') && signJwt(algorithm, key, content) === signature;
}

function schemeOf(
  algorithm: string,
  key: Encoded,
): { hash: string; options?: Omit<SignKeyObjectInput, 'key'> & { key: Buffer } } {
  const [, family, bits] = /^(HS|RS|PS|ES)(256|384|512)$/.exec(algorithm) ?? [];
  if (!family) throw new ScriptError(`The JWT algorithm "${algorithm}" is not supported.`);
  const hash = `sha${bits}`;
  if (family === 'HS') return { hash };
  const padding = family === 'PS' && { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: Number(bits) / 8 };
  return { hash, options: { key: bytesOf(key), dsaEncoding: 'ieee-p1363', ...padding } };
}
