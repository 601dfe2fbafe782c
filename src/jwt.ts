// Runs in the webview too, so it uses nothing of Node. No signature is checked here.

/** The second part is optional so that a long run of letters is passed once, not once for each `eyJ` in it. */
const TOKEN_START = /eyJ[\w-]+(\.e[\w-]+(?=\.|$))?/g;
const LONGEST_SEARCHED = 100_000;

/** Seconds since the epoch. */
interface JwtTimes {
  readonly expires?: number;
  readonly issued?: number;
}

/** The header and payload of the first token in a text. */
export function findJwt(text: string): string | undefined {
  for (const [token, payload] of text.matchAll(TOKEN_START)) if (payload) return token;
  return undefined;
}

/** One part as JSON text, which the caller parses as exactly as it needs; `undefined` if it is missing or no Base64. */
export function jwtPart(token: string, part: 'header' | 'payload'): string | undefined {
  const encoded = token.split('.', 2)[part === 'header' ? 0 : 1];
  if (!encoded) return undefined;
  try {
    const bytes = atob(encoded.replaceAll('-', '+').replaceAll('_', '/'));
    return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
  } catch {
    return undefined;
  }
}

/** Empty for a token that is no JWT. */
export function jwtTimes(token: string): JwtTimes {
  const seconds = (claim: unknown): number | undefined => (typeof claim === 'number' ? claim : undefined);
  try {
    const { exp, iat } = JSON.parse(jwtPart(token, 'payload') ?? '{}') as Record<string, unknown>;
    return { expires: seconds(exp), issued: seconds(iat) };
  } catch {
    return {};
  }
}

export function holdsExpiredJwt(text: string, now: number = Date.now()): boolean {
  const { expires = Infinity } = jwtTimes(findJwt(text.slice(0, LONGEST_SEARCHED)) ?? '');
  return expires * 1000 <= now;
}
