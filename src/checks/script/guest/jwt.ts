import { encoded } from './bytes';
import { callHost } from './host';
import { parseJson } from './json';

interface JwtOptions {
  readonly algorithm?: string;
  readonly algorithms?: readonly string[];
  readonly header?: object;
  /** Seconds, or a text such as `15m`. */
  readonly expiresIn?: number | string;
}

type Claims = Record<string, unknown>;

const SECONDS_IN: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400 };

function encodePart(value: unknown): string {
  return callHost('recode', encoded(value), 'base64url');
}

function decodePart(token: string, part: 'header' | 'payload'): Claims {
  const json = callHost('jwtPart', String(token), part);
  if (json === undefined) throw new Error('The text is not a JWT.');
  return parseJson(json) as Claims;
}

function secondsOf(length: number | string): number {
  const [, amount, unit = ''] = /^(-?\d+)\s*([smhd]?)$/.exec(String(length)) ?? [];
  if (!amount) throw new Error(`expiresIn must be seconds, or a text such as "15m", not "${length}".`);
  return Number(amount) * (SECONDS_IN[unit] ?? 1);
}

export const jwt = {
  sign(payload: Claims | string, key: unknown, { algorithm = 'HS256', header, expiresIn }: JwtOptions = {}): string {
    const claims = typeof payload === 'string' ? (parseJson(payload) as Claims) : payload;
    const expiry = expiresIn !== undefined && { exp: Math.floor(Date.now() / 1000) + secondsOf(expiresIn) };
    const content = `${encodePart({ alg: algorithm, typ: 'JWT', ...header })}.${encodePart({ ...claims, ...expiry })}`;
    return `${content}.${callHost('signJwt', algorithm, encoded(key), content)}`;
  },

  /** Whether the signature is right and the token is valid now. */
  verify(token: string, key: unknown, { algorithm, algorithms }: JwtOptions = {}): boolean {
    const [header, payload, signature, ...extra] = String(token).split('.');
    if (!signature || extra.length > 0) return false;
    const used = String(decodePart(token, 'header').alg);
    if (!(algorithms ?? [algorithm ?? used]).includes(used)) return false;
    if (!callHost('isJwtSignature', used, encoded(key), `${header}.${payload}`, signature)) return false;
    const { exp = Infinity, nbf = 0 } = decodePart(token, 'payload');
    return Number(nbf) <= Date.now() / 1000 && Date.now() / 1000 < Number(exp);
  },

  /** The claims, which also have the token's parts under `header`, `payload` and `signature`. */
  decode(token: string): Claims {
    const signature = String(token).split('.')[2];
    const parts = { header: decodePart(token, 'header'), payload: decodePart(token, 'payload'), signature };
    return Object.assign(Object.create(parts) as Claims, parts.payload);
  },
};
