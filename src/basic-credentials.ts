/** What follows `Basic ` in a header (RFC 7617), for `user:password`. Text is taken as UTF-8. */
export function basicCredentials(login: string | Buffer): string {
  return Buffer.from(login).toString('base64');
}
