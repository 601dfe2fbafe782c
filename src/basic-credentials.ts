/** What follows `Basic ` in a header (RFC 7617), for `user:password`. Text is taken as UTF-8. */
export function basicCredentials(login: string | Buffer): string {
  return Buffer.from(login).toString('base64');
}

/** The user or password of a URL. Gives bytes, because an escape need not be UTF-8. */
export function decodeUserInfo(text: string): Buffer {
  const bytes = Buffer.from(text).toString('latin1');
  const decoded = bytes.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(decoded, 'latin1');
}
