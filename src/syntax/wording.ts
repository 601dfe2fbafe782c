const LABEL_LINE = /^[ \t]*(?:###|(?:#+|\/\/+)[ \t]*@name\b).*\n?/gim;

/** A request's text without its title and name, which stays the same when it is renamed. */
export function wordingOf(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(LABEL_LINE, '').trim();
}

/** The key without the number that tells requests of one name, title or URL apart. */
export function baseOfKey(key: string): string {
  return key.replace(/\n\d+$/, '');
}
