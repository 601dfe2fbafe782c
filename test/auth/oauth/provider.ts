import { once } from 'node:events';
import http from 'node:http';

export const CLIENT = { id: 'shop-api', secret: 'top secret+/=:~1' };
export const USER = { name: 'ann', password: 'correct horse' };

export function memoryStore() {
  const values = new Map();
  return {
    values,
    get: async (key) => values.get(key),
    set: async (key, value) => void values.set(key, value),
    delete: async (key) => void values.delete(key),
  };
}

/** A real OpenID provider on loopback, whose sign-in page lets USER in without a question. */
export async function startProvider() {
  const { default: Provider, errors } = await import('oidc-provider');
  const { generateKeyPairSync } = await import('node:crypto');
  const server = http.createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const client = {
    application_type: 'native',
    redirect_uris: ['http://127.0.0.1/callback', 'http://localhost/back'],
    id_token_signed_response_alg: 'ES256',
    grant_types: ['authorization_code', 'refresh_token', 'urn:ietf:params:oauth:grant-type:device_code'],
  };
  const provider = new Provider(url, {
    clients: [
      { ...client, client_id: 'public', token_endpoint_auth_method: 'none' },
      {
        ...client,
        client_id: CLIENT.id,
        client_secret: CLIENT.secret,
        grant_types: [...client.grant_types, 'client_credentials', 'password'],
      },
    ],
    jwks: { keys: [generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ format: 'jwk' })] },
    cookies: { keys: ['for tests'] },
    scopes: ['openid', 'read', 'write'],
    features: {
      clientCredentials: { enabled: true },
      devInteractions: { enabled: false },
      deviceFlow: { enabled: true },
    },
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    ttl: Object.fromEntries(
      [
        'AccessToken',
        'ClientCredentials',
        'DeviceCode',
        'Grant',
        'IdToken',
        'Interaction',
        'RefreshToken',
        'Session',
      ].map((kind) => [kind, /^(Access|Client|IdToken)/.test(kind) ? 600 : 86_400]),
    ),
  });
  // An editor in the browser forwards a port under a path of its own, which cannot be registered beforehand.
  const { redirectUriAllowed } = provider.Client.prototype;
  provider.Client.prototype.redirectUriAllowed = function (uri) {
    return redirectUriAllowed.call(this, uri.replace(/\/proxy\/\d+.*/, '/callback'));
  };
  provider.registerGrantType(
    'password',
    async (context) => {
      const { params, client } = context.oidc;
      if (params.username !== USER.name || params.password !== USER.password) throw new errors.InvalidGrant('no');
      const token = new provider.AccessToken({ accountId: USER.name, client, scope: params.scope });
      context.body = { access_token: await token.save(), token_type: 'Bearer', expires_in: token.expiration };
    },
    ['username', 'password', 'scope'],
  );
  const grant = (clientId, scope) => {
    const given = new provider.Grant({ accountId: USER.name, clientId });
    given.addOIDCScope(scope);
    return given.save();
  };
  const grants = [];
  provider.use(async (context, next) => {
    await next();
    if (context.path === '/token') grants.push(context.oidc.params.grant_type);
    // Spares the tests the default of five seconds.
    if (context.path === '/device/auth' && context.status === 200) context.body.interval = 0.02;
  });
  const handle = provider.callback();
  server.on('request', async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return handle(request, response);
    const { params } = await provider.interactionDetails(request, response);
    const grantId = await grant(params.client_id, params.scope);
    await provider.interactionFinished(request, response, { login: { accountId: USER.name }, consent: { grantId } });
  });
  return {
    url,
    /** The grant type of each request to the token endpoint. */
    grants,
    endpoints: { 'Auth URL': `${url}/auth`, 'Token URL': `${url}/token`, 'Device Auth URL': `${url}/device/auth` },
    find: async (token) => (await provider.AccessToken.find(token)) ?? provider.ClientCredentials.find(token),
    async approveDevice(userCode) {
      const code = await provider.DeviceCode.findByUserCode(userCode.replace('-', ''));
      const { scope } = code.params;
      await Object.assign(code, { accountId: USER.name, scope, grantId: await grant(code.clientId, scope) }).save();
    },
    close: () => server.close().closeAllConnections(),
  };
}

/** Follows redirects with cookies, as a browser does. */
export async function browse(start) {
  const cookies = new Map();
  let url = start;
  for (let hop = 0; hop < 10; hop++) {
    const response = await fetch(url, { redirect: 'manual', headers: { cookie: [...cookies.values()].join('; ') } });
    for (const cookie of response.headers.getSetCookie()) cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
    const text = await response.text();
    if (!response.headers.has('location')) return { status: response.status, text };
    url = new URL(response.headers.get('location'), url).href;
  }
  throw new Error(`${start} redirects without end.`);
}
