import type { Header } from '../../headers';
import { findJwt, jwtPart } from '../../jwt';
import { STRING_OR_NUMBER } from '../../query/exact';
import { formatDuration } from '../../units';

const TIME_CLAIMS = new Set(['exp', 'iat', 'nbf', 'auth_time']);
const DAY_MS = 86_400_000;

interface Jwt {
  readonly algorithm: string;
  readonly claims: readonly Header[];
  readonly expiry: string;
  readonly hasExpired: boolean;
}

export function looksLikeJwt(text: string): boolean {
  return findJwt(text) !== undefined;
}

/** Reads the first token in a text. Its signature is not checked. */
export function readJwt(text: string, now: number): Jwt | undefined {
  try {
    const token = findJwt(text);
    if (token === undefined) return undefined;
    const [header, payload] = [parsePart(jwtPart(token, 'header')), parsePart(jwtPart(token, 'payload'))];
    const left = Number(payload.exp) * 1000 - now;
    const expiry = left > 0 ? `Expires in ${spanOf(left)}` : `Expired ${spanOf(-left)} ago`;
    return {
      algorithm: textOf(header.alg ?? ''),
      claims: Object.entries(payload).map(([name, value]) => ({ name, value: textOf(value) + dateOf(name, value) })),
      expiry: Number.isNaN(left) ? 'No expiry' : expiry,
      hasExpired: left <= 0,
    };
  } catch {
    return undefined;
  }
}

/** Long integers become strings first, so that no digit is lost. */
function parsePart(json = ''): Record<string, unknown> {
  const exact = json.replace(STRING_OR_NUMBER, (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token));
  return JSON.parse(exact) as Record<string, unknown>;
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function dateOf(name: string, value: unknown): string {
  return TIME_CLAIMS.has(name) && typeof value === 'number' ? ` (${new Date(value * 1000).toLocaleString()})` : '';
}

function spanOf(milliseconds: number): string {
  return milliseconds < 2 * DAY_MS ? formatDuration(milliseconds) : `${Math.floor(milliseconds / DAY_MS)} days`;
}
