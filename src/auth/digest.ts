import { createHash, randomBytes } from 'node:crypto';
import { type Header, headerValues, withHeader } from '../headers';
import type { OutgoingRequest } from '../prepare/request';
import type { Secrets } from '../prepare/secrets';
import { addressOf, requestTarget } from '../transport/address';
import type { Authenticator } from '../transport/exchange';
import type { Login } from './authorization';
import { hashBody } from './body-hash';
import { parseChallenges } from './challenges';

/** Node's name for each algorithm, strongest first. */
const HASHES = new Map([
  ['SHA-512-256', 'sha512-256'],
  ['SHA-512', 'sha512'],
  ['SHA-256', 'sha256'],
  ['MD5', 'md5'],
]);

interface DigestChallenge {
  readonly parameters: ReadonlyMap<string, string>;
  readonly hash: string;
  readonly isSession: boolean;
  /** Absent in the form of RFC 2069. */
  readonly qop?: 'auth' | 'auth-int';
}

interface NonceUse {
  readonly nc: string;
  readonly cnonce: string;
}

/** Digest access authentication, RFC 7616. */
export function digestAuthenticator(login: Login, secrets: Secrets, newNonce = randomNonce): Authenticator {
  secrets.add(login.password);
  const challenges = new Map<string, DigestChallenge>();
  const usesByNonce = new Map<string | undefined, number>();
  const placeOf = ({ method, url }: OutgoingRequest): string => `${method} ${url}`;
  return {
    answer(request, responseHeaders) {
      const challenge = chooseChallenge(responseHeaders);
      // After an answer, only a stale nonce says that the password was right.
      const isWorthAnswering = !challenges.has(placeOf(request)) || isTrue(challenge?.parameters.get('stale'));
      if (!challenge || !isWorthAnswering) return Promise.resolve(undefined);
      challenges.set(placeOf(request), challenge);
      return Promise.resolve(request.headers);
    },
    // The header is made here because each retry needs a count of its own.
    async sign(request, signal) {
      const challenge = challenges.get(placeOf(request));
      if (!challenge) return request.headers;
      const nonce = challenge.parameters.get('nonce');
      const count = (usesByNonce.get(nonce) ?? 0) + 1;
      usesByNonce.set(nonce, count);
      const use = { nc: count.toString(16).padStart(8, '0'), cnonce: newNonce() };
      const response = await computeResponse(login, challenge, use, request, signal);
      secrets.add(response);
      return withHeader(request.headers, 'Authorization', formatHeader(login.user, challenge, use, request, response));
    },
  };
}

function chooseChallenge(headers: readonly Header[]): DigestChallenge | undefined {
  const strength = [...HASHES.values()];
  return headerValues(headers, 'www-authenticate')
    .flatMap(parseChallenges)
    .flatMap(({ scheme, parameters }) => (scheme === 'digest' && readChallenge(parameters)) || [])
    .sort((a, b) => strength.indexOf(a.hash) - strength.indexOf(b.hash))[0];
}

function readChallenge(parameters: ReadonlyMap<string, string>): DigestChallenge | undefined {
  const algorithm = (parameters.get('algorithm') ?? 'MD5').toUpperCase();
  const hash = HASHES.get(algorithm.replace(/-SESS$/, ''));
  const offered = parameters
    .get('qop')
    ?.toLowerCase()
    .match(/[^\s,]+/g);
  const qop = (['auth', 'auth-int'] as const).find((known) => offered?.includes(known));
  if (!hash || !parameters.has('nonce') || (offered && !qop)) return undefined;
  return { parameters, hash, isSession: algorithm.endsWith('-SESS'), qop };
}

async function computeResponse(
  login: Login,
  { parameters, hash, isSession, qop }: DigestChallenge,
  { nc, cnonce }: NonceUse,
  request: OutgoingRequest,
  signal: AbortSignal,
): Promise<string> {
  const nonce = parameters.get('nonce') ?? '';
  const identity = digestOf(hash, login.user, parameters.get('realm') ?? '', login.password);
  const secret = isSession ? digestOf(hash, identity, nonce, cnonce) : identity;
  const body = qop === 'auth-int' ? [await hashBody(request.body, hash, signal)] : [];
  const action = digestOf(hash, request.method, targetOf(request), ...body);
  return digestOf(hash, secret, nonce, ...(qop ? [nc, cnonce, qop] : []), action);
}

function formatHeader(
  user: string,
  challenge: DigestChallenge,
  use: NonceUse,
  request: OutgoingRequest,
  response: string,
): string {
  const { parameters, qop } = challenge;
  const [algorithm, opaque] = [parameters.get('algorithm'), parameters.get('opaque')];
  const fields = [
    userField(user, challenge),
    `realm=${quoted(parameters.get('realm') ?? '')}`,
    `uri=${quoted(targetOf(request))}`,
    algorithm !== undefined && `algorithm=${algorithm}`,
    `nonce=${quoted(parameters.get('nonce') ?? '')}`,
    qop && `nc=${use.nc}`,
    (qop || challenge.isSession) && `cnonce=${quoted(use.cnonce)}`,
    qop && `qop=${qop}`,
    `response=${quoted(response)}`,
    opaque !== undefined && `opaque=${quoted(opaque)}`,
    isTrue(parameters.get('userhash')) && 'userhash=true',
  ];
  return `Digest ${fields.filter(Boolean).join(', ')}`;
}

function userField(user: string, { parameters, hash }: DigestChallenge): string {
  if (isTrue(parameters.get('userhash'))) return `username="${digestOf(hash, user, parameters.get('realm') ?? '')}"`;
  // A server that names no charset is older than `username*`, and expects the bytes as they are.
  if (/^[ -~]*$/.test(user) || !parameters.has('charset')) return `username=${quoted(user)}`;
  return `username*=UTF-8''${Buffer.from(user).toString('hex').toUpperCase().replace(/../g, '%$&')}`;
}

function digestOf(hash: string, ...parts: string[]): string {
  return createHash(hash).update(parts.join(':')).digest('hex');
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

function isTrue(value: string | undefined): boolean {
  return value?.toLowerCase() === 'true';
}

function targetOf({ method, url }: OutgoingRequest): string {
  return requestTarget(method, addressOf(url));
}

function randomNonce(): string {
  return randomBytes(16).toString('hex');
}
