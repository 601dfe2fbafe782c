// Runs in the webview and in the script sandbox too, so it uses nothing of Node.

export interface CookieField {
  readonly name: string;
  /** Absent where there is no `=`, as in `Secure`. */
  readonly value?: string;
}

/** The cookies of a `Cookie` header, or the cookie and then the attributes of a `Set-Cookie`, as they are written. */
export function cookieFields(header: string): [CookieField, ...CookieField[]] {
  const [first = '', ...rest] = header.split(';');
  return [fieldOf(first), ...rest.filter((text) => text.trim()).map(fieldOf)];
}

function fieldOf(text: string): CookieField {
  const equals = text.indexOf('=');
  if (equals < 0) return { name: text.trim() };
  return { name: text.slice(0, equals).trim(), value: text.slice(equals + 1).trim() };
}
