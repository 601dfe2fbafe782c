import { jwtTimes } from '../../jwt';
import { isRecord } from '../../prepare/settings';

const ASSUMED_LIFETIME_SECONDS = 3600;
const RENEWAL_MARGIN_SECONDS = 30;

export interface Token {
  readonly value: string;
  /** Milliseconds since the epoch; a little before the token expires. */
  readonly renewAt: number;
}

/** What one sign-in gave. This is the stored form. */
export interface TokenSet {
  readonly access?: Token;
  readonly id?: Token;
  readonly refresh?: string;
}

export function tokensOf(reply: Record<string, unknown>): TokenSet {
  const [access, id, refresh] = [reply.access_token, reply.id_token, reply.refresh_token].map((value) =>
    typeof value === 'string' && value !== '' ? value : undefined,
  );
  const stated = secondsOf(reply.expires_in);
  return {
    access: access === undefined ? undefined : tokenOf(access, stated ?? jwtLifetime(access)),
    id: id === undefined ? undefined : tokenOf(id, jwtLifetime(id) ?? stated),
    refresh,
  };
}

/** Some providers send their numbers as strings. */
export function secondsOf(value: unknown): number | undefined {
  const seconds = typeof value === 'string' ? parseFloat(value) : value;
  return typeof seconds === 'number' && seconds > 0 && Number.isFinite(seconds) ? seconds : undefined;
}

export function isFresh(token: Token | undefined): token is Token {
  return token !== undefined && Date.now() < token.renewAt;
}

export function isTokenSet(value: unknown): value is TokenSet {
  const isToken = (token: unknown): boolean =>
    token === undefined || (isRecord(token) && typeof token.value === 'string' && typeof token.renewAt === 'number');
  return isRecord(value) && isToken(value.access) && isToken(value.id) && typeof (value.refresh ?? '') === 'string';
}

function tokenOf(value: string, lifetime = ASSUMED_LIFETIME_SECONDS): Token {
  return { value, renewAt: Date.now() + (lifetime - Math.min(RENEWAL_MARGIN_SECONDS, lifetime / 2)) * 1000 };
}

/** Counted from `iat` where there is one, so that a wrong clock on either side does not matter. */
function jwtLifetime(token: string): number | undefined {
  const { expires, issued = Date.now() / 1000 } = jwtTimes(token);
  return expires === undefined ? undefined : Math.max(0, expires - issued);
}
