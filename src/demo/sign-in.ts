import { createHash } from 'node:crypto';
import aws4 from 'aws4';
import { AWS_KEYS, hasBasic, Tickets, USER, type Identity } from './accounts';
import { jsonObjectOf, Refusal, sendJson, type Call, type Routes } from './route';

const REALM = 'Reqline demo';

function unauthorized(challenge: string): Refusal {
  return new Refusal(401, 'The credentials are missing or wrong.', { 'WWW-Authenticate': challenge });
}

function hasDigest({ request }: Call, nonces: Tickets<true>): boolean {
  const fields = (request.headers.authorization ?? '').matchAll(/(\w+)=(?:"([^"]*)"|([^\s,]+))/g);
  const field = new Map([...fields].map(([, name, quoted, bare]) => [name, quoted ?? bare]));
  const hash = (...parts: (string | undefined)[]): string => createHash('sha256').update(parts.join(':')).digest('hex');
  const exchange = ['nonce', 'nc', 'cnonce', 'qop'].map((name) => field.get(name));
  const expected = hash(hash(USER.name, REALM, USER.password), ...exchange, hash(request.method, request.url));
  return nonces.get(field.get('nonce')) === true && field.get('response') === expected;
}

function hasAwsSignature({ request }: Call): boolean {
  const { authorization = '', ...headers } = request.headers;
  const [, region, service, signed] =
    /\/([\w-]+)\/([\w-]+)\/aws4_request, ?SignedHeaders=([^,]+)/.exec(authorization) ?? [];
  if (!signed) return false;
  const signedHeaders = Object.fromEntries(signed.split(';').map((name) => [name, headers[name] ?? '']));
  const again = { method: request.method, path: request.url, headers: signedHeaders, region, service };
  return aws4.sign(again, AWS_KEYS).headers?.Authorization === authorization;
}

/** A password for a token and a cookie, and the schemes of the Authorization header. */
export function signInRoutes(tokens: Tickets<Identity>): Routes {
  const nonces = new Tickets<true>();
  return {
    'POST /login': ({ body, response }) => {
      const { user, password } = jsonObjectOf(body);
      if (user !== USER.name || password !== USER.password) throw unauthorized('Bearer');
      const cookie = `session=${tokens.issue({ user, via: 'cookie' })}; Path=/session; HttpOnly`;
      sendJson(response, 200, { token: tokens.issue({ user, via: 'login' }) }, { 'Set-Cookie': cookie });
    },
    'GET /me': ({ request, response }) => {
      const identity = tokens.get(request.headers.authorization?.replace(/^Bearer /, ''));
      if (!identity) throw unauthorized('Bearer');
      sendJson(response, 200, identity);
    },
    'GET /session': ({ request, response }) => {
      const identity = tokens.get(/\bsession=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1]);
      if (!identity) throw new Refusal(403, 'There is no session cookie. Send POST /login first.');
      sendJson(response, 200, identity);
    },
    'GET /basic': ({ request, response }) => {
      if (!hasBasic(request, USER.name, USER.password)) throw unauthorized(`Basic realm="${REALM}"`);
      sendJson(response, 200, { user: USER.name, via: 'basic' });
    },
    'GET /digest': (call) => {
      if (!hasDigest(call, nonces)) {
        throw unauthorized(`Digest realm="${REALM}", qop="auth", algorithm=SHA-256, nonce="${nonces.issue(true)}"`);
      }
      sendJson(call.response, 200, { user: USER.name, via: 'digest' });
    },
    'GET /aws': (call) => {
      if (!hasAwsSignature(call)) throw new Refusal(403, 'The signature does not match.');
      sendJson(call.response, 200, { user: AWS_KEYS.accessKeyId, via: 'aws' });
    },
  };
}
