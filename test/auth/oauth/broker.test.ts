import assert from 'node:assert/strict';
import { tokensOf } from '../../../src/auth/oauth/tokens';
import { httpProxy } from '../../support/proxy';
import { until, useRig } from '../../transport/rig';
import { age, brokerFor } from './asking';
import { browse } from './provider';

describe('TokenBroker', () => {
  const rig = useRig();
  const formAt = (index) => Object.fromEntries(new URLSearchParams(String(rig.seen.at(index).body)));
  const numbered = (more = {}) => [200, { access_token: `token-${rig.seen.length}`, ...more }];

  /** A configuration for a token endpoint whose `reply` gives status, body and headers. */
  async function endpoint(reply = () => numbered(), more = {}) {
    const url = await rig.serve(async (request, response) => {
      const [status, body, headers] = await reply(formAt(-1), request);
      response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
    });
    const urls = { 'Token URL': url, 'Auth URL': `${url}/auth?p=1`, 'Device Auth URL': `${url}/device` };
    return { 'Grant Type': 'Client Credentials', 'Client ID': 'my-app', 'Client Secret': 'a_b.c~d', ...urls, ...more };
  }

  describe('cache', () => {
    it('keeps a token for each scope and configuration until it is due or cleared', async () => {
      const { token, broker, store } = brokerFor(rig);
      const configuration = await endpoint();
      assert.equal(await token(configuration), 'token-1');
      assert.equal(await token(configuration, { scope: 'prod' }), 'token-2');
      assert.equal(await token({ ...configuration, Scope: 'write' }), 'token-3');
      assert.equal(await token({ ...configuration, 'Custom Request Parameters': { state: 'x' } }), 'token-4');
      assert.equal(await brokerFor(rig, {}, store).token(configuration), 'token-1');
      age(store);
      assert.equal(await token(configuration), 'token-5');
      await broker.clear();
      assert.equal(store.values.size, 0);
      assert.equal(await token(configuration), 'token-6');
    });

    it('renews a token before it expires, by expires_in or by its own claims', () => {
      const jwt = `e30.${Buffer.from('{"iat":1000,"exp":1300}').toString('base64url')}.`;
      for (const [reply, seconds] of [
        [{ access_token: 't', expires_in: '600' }, 570],
        [{ access_token: 't', expires_in: 2 }, 1],
        [{ access_token: jwt }, 270],
        [{ access_token: 't' }, 3570],
      ]) {
        const before = Date.now();
        const issuedAt = tokensOf(reply).access.renewAt - seconds * 1000;
        assert.ok(issuedAt >= before && issuedAt <= Date.now(), JSON.stringify(reply));
      }
    });

    it('fetches once for racers, and goes on when one of them cancels', async () => {
      const first = new AbortController();
      const configuration = await endpoint(() => (first.abort(), numbered()));
      const { token } = brokerFor(rig);
      const results = await Promise.allSettled([token(configuration, { signal: first.signal }), token(configuration)]);
      assert.deepEqual([results[0].reason.name, results[1].value, rig.seen.length], ['CancelledError', 'token-1', 1]);
    });

    it('stores nothing from a sign-in that was under way when the tokens were cleared', async () => {
      const { token, broker, store } = brokerFor(rig);
      await assert.rejects(token(await endpoint(() => broker.clear().then(numbered))), { name: 'CancelledError' });
      await until(() => rig.sockets.size === 0);
      assert.equal(store.values.size, 0);
    });

    it('keeps the refresh token through an outage, and signs in again once it is refused', async () => {
      const refreshes = [[503, 'down'], undefined, [400, { error: 'invalid_grant' }]];
      const configuration = await endpoint((form) =>
        form.refresh_token ? (refreshes.shift() ?? numbered()) : numbered({ refresh_token: 'again' }),
      );
      const { token, store } = brokerFor(rig);
      await token(configuration);
      age(store);
      await assert.rejects(token(configuration), {
        name: 'SignInFailedError',
        message: /503 Service Unavailable: down/,
      });
      assert.equal(await token(configuration), 'token-3');
      age(store);
      assert.equal(await token(configuration), 'token-5');
      assert.deepEqual([formAt(3).refresh_token, formAt(4).grant_type], ['again', 'client_credentials']);
    });

    it('asks before a sign-in under "Acquire Automatically": false', async () => {
      const answers = [false, true];
      const { token } = brokerFor(rig, { allowSignIn: async () => answers.shift() });
      const configuration = await endpoint(undefined, { 'Acquire Automatically': false });
      await assert.rejects(token(configuration), { name: 'CancelledError' });
      assert.deepEqual([await token(configuration), await token(configuration)], ['token-1', 'token-1']);
    });
  });

  describe('requests', () => {
    const basicAt = (index) => Buffer.from(rig.seen.at(index).headers.authorization.slice(6), 'base64').toString();

    it('puts the client where "Client Credentials" says', async () => {
      const configuration = await endpoint();
      for (const place of ['basic', 'in body', 'none']) {
        await brokerFor(rig).token({ ...configuration, 'Client Credentials': place });
      }
      const grant = { grant_type: 'client_credentials' };
      assert.deepEqual([basicAt(0), formAt(0)], ['my-app:a_b.c~d', grant]);
      assert.deepEqual(formAt(1), { ...grant, client_id: 'my-app', client_secret: 'a_b.c~d' });
      assert.deepEqual([formAt(2), rig.seen[2].headers.authorization], [{ ...grant, client_id: 'my-app' }, undefined]);
    });

    it('tries the secret unescaped for a provider that does not unescape it', async () => {
      const reply = () => (basicAt(-1) === 'my-app:a+b=' ? numbered() : [401, { error: 'invalid_client' }]);
      assert.equal(await brokerFor(rig).token(await endpoint(reply, { 'Client Secret': 'a+b=' })), 'token-2');
      assert.equal(basicAt(0), 'my-app:a%2Bb%3D');
    });

    it('sends custom parameters and headers, a fixed state and a plain verifier where they belong', async () => {
      let query;
      const openBrowser = async (url) => {
        query = new URL(url).searchParams;
        await browse(`${query.get('redirect_uri')}?code=c&state=fixed`);
      };
      const configuration = await endpoint(undefined, {
        'Grant Type': 'Authorization Code',
        State: 'fixed',
        PKCE: { 'Code Challenge Method': 'Plain', 'Code Verifier': 'verifier' },
        'Custom Headers': { 'X-Tenant': 'north' },
        'Custom Request Parameters': {
          resource: ['a&b', 'c+d'],
          hint: { Value: 'ann', Use: 'In Auth Request' },
          audience: { Value: 'api', Use: 'In Token Request' },
        },
      });
      await brokerFor(rig, { openBrowser }).token(configuration);
      const names = ['p', 'resource', 'hint', 'audience', 'code_challenge', 'code_verifier'];
      const valuesIn = (form) => names.map((name) => form.getAll(name).join());
      assert.deepEqual(valuesIn(query), ['1', 'a&b,c+d', 'ann', '', 'verifier', '']);
      assert.deepEqual(valuesIn(new URLSearchParams(String(rig.seen[0].body))), [
        '',
        'a&b,c+d',
        '',
        'api',
        '',
        'verifier',
      ]);
      assert.equal(rig.seen[0].headers['x-tenant'], 'north');
    });

    it("goes through the request's proxy", async () => {
      const { server, log } = httpProxy();
      const proxy = { forcedUrl: `http://127.0.0.1:${await rig.listen(server)}`, bypass: [], variables: {} };
      const configuration = await endpoint();
      await brokerFor(rig).token(configuration, { proxy });
      assert.deepEqual(log, [`POST ${configuration['Token URL']}/`]);
    });
  });

  describe('replies', () => {
    for (const [name, reply] of Object.entries({
      'a form': [200, 'access_token=token&scope=repo&token_type=bearer'],
      '201 with nulls and another type': [
        201,
        { access_token: 'token', token_type: 'bot', id_token: null, error: null },
      ],
      'a byte order mark': [200, '\ufeff{"access_token":"token"}'],
    })) {
      it(`accepts ${name}`, async () => assert.equal(await brokerFor(rig).token(await endpoint(() => reply)), 'token'));
    }

    for (const [reply, message] of [
      [[200, { error: 'bad_code', error_description: 'Too\r\n\x1blate.' }], /"shop": bad_code: Too late\.$/],
      [[403, { errorSummary: 'Locked out' }], /403 Forbidden: {"errorSummary":"Locked out"}$/],
      [[400, 'word '.repeat(1000)], /^.{1000,1100}…$/],
      [[307, '', { Location: '/elsewhere' }], /answered 307 Temporary Redirect: \/elsewhere$/],
      [[200, '<token>hidden</token>', { 'Content-Type': 'text/xml' }], /but as text\/xml, not JSON\.$/],
      [[200, { accessToken: 'hidden' }], /has no access_token. It has: accessToken\.$/],
      [[200, ' '.repeat(3_000_000)], /is over 1.0 MB/],
    ]) {
      it(`fails with ${message}`, async () => {
        await assert.rejects(brokerFor(rig).token(await endpoint(() => reply)), { message });
        assert.equal(rig.seen.length, 1);
      });
    }

    it('says when there is no ID token', async () => {
      await assert.rejects(brokerFor(rig).token(await endpoint(), { kind: 'id' }), /no ID token. Add openid/);
    });

    it('obeys slow_down, and gives up when the device code expires', async () => {
      const code = { device_code: 'd', user_code: 'U', verification_url: 'https://id.test', interval: 0.01 };
      const reply = (form) => (form.device_code ? [400, { error: 'slow_down' }] : [200, { ...code, expires_in: 0.3 }]);
      const configuration = await endpoint(reply, { 'Grant Type': 'Device Authorization' });
      await assert.rejects(brokerFor(rig).token(configuration), /The code U expired/);
      assert.ok(rig.seen.length <= 3);
    });

    it('opens nothing but a web page for a device code', async () => {
      const reply = () => [200, { device_code: 'd', user_code: 'U', verification_uri: 'file:///page' }];
      const configuration = await endpoint(reply, { 'Grant Type': 'device_authorization' });
      await assert.rejects(brokerFor(rig, { showDeviceCode: assert.fail }).token(configuration), /web address/);
    });
  });

  describe('configuration', () => {
    it('gives the tokens of a Mock', async () => {
      const mock = { Type: 'Mock', Token: 'access', 'ID Token': 'identity' };
      const { token } = brokerFor(rig);
      assert.deepEqual([await token(mock), await token(mock, { kind: 'id' })], ['access', 'identity']);
    });

    for (const [change, message] of [
      [{ 'Grant Type': 'Implicit' }, /"shop", the Implicit grant is not supported/],
      [{ 'Grant Type': 'Magic' }, /"Grant Type" is "Magic", but must be one of: Authorization Code, /],
      [{ 'Grant Type': 'Password', Username: 'ann' }, /"Password" is missing/],
      [{ 'Grant Type': 'Authorization Code', 'Auth URL': 'file:///page' }, /"Auth URL" must be an http or https URL/],
      [{ 'Client ID': {} }, /"Client ID" must be text/],
      [{ 'Use ID Token': 'yes' }, /"Use ID Token" is "yes"/],
      [{ 'Custom Headers': { a: { Use: 'Everywhere' } } }, /"a" in "Custom Headers" must be text/],
    ]) {
      it(`refuses ${JSON.stringify(change)}`, async () => {
        const asking = brokerFor(rig).token(await endpoint(undefined, change));
        await assert.rejects(asking, { name: 'OAuthConfigurationError', message });
      });
    }
  });
});
