import assert from 'node:assert/strict';
import http from 'node:http';
import { MASK } from '../../../src/prepare/secrets';
import { until, useRig } from '../../transport/rig';
import { age, brokerFor } from './asking';
import { browse, CLIENT, startProvider, USER } from './provider';

describe('OAuth grants against oidc-provider', () => {
  const rig = useRig();
  let provider;
  before(async () => (provider = await startProvider()));
  beforeEach(() => (provider.grants.length = 0));
  after(() => provider.close());

  const confidential = (grant, more = {}) => ({
    Type: 'OAuth2',
    'Grant Type': grant,
    'Client ID': CLIENT.id,
    'Client Secret': CLIENT.secret,
    Scope: 'read',
    ...provider.endpoints,
    ...more,
  });
  const open = (grant, more = {}) =>
    confidential(grant, { 'Client ID': 'public', 'Client Secret': '', Scope: 'openid read', ...more });

  for (const place of ['basic', 'in body']) {
    it(`gets a token with client credentials (${place}), and masks it`, async () => {
      const { token, secrets } = brokerFor(rig);
      const value = await token(confidential('Client Credentials', { 'Client Credentials': place }));
      assert.equal((await provider.find(value)).scope, 'read');
      assert.equal(secrets.mask(`${value} ${CLIENT.secret}`), `${MASK} ${MASK}`);
    });
  }

  it('gets a token with a password', async () => {
    const value = await brokerFor(rig).token(
      confidential('Password', { Username: USER.name, Password: USER.password }),
    );
    assert.equal((await provider.find(value)).accountId, USER.name);
  });

  it("shows a refusal in the provider's words", () =>
    assert.rejects(brokerFor(rig).token(confidential('Client Credentials', { 'Client Secret': 'wrong' })), {
      name: 'SignInRefusedError',
      message: 'The provider refused the sign-in "shop": invalid_client: client authentication failed',
    }));

  describe('authorization code', () => {
    it('signs in once with PKCE for racing requests of both kinds, and closes its port', async () => {
      const { token, opened } = brokerFor(rig);
      const configuration = open('Authorization Code', { 'Redirect URL': 'http://localhost/back' });
      const [id, access, again] = await Promise.all(
        ['id', 'access', 'id'].map((kind) => token(configuration, { kind })),
      );
      assert.equal((await provider.find(access)).accountId, USER.name);
      assert.equal(JSON.parse(Buffer.from(id.split('.')[1], 'base64url')).sub, USER.name);
      assert.deepEqual([again, opened.length, provider.grants], [id, 1, ['authorization_code']]);
      assert.equal(opened[0].searchParams.get('code_challenge_method'), 'S256');
      await assert.rejects(browse(opened[0].searchParams.get('redirect_uri')));
      assert.equal(await token({ ...configuration, 'Use ID Token': true }), id);
    });

    it('refreshes with rotating refresh tokens, also after a restart', async () => {
      const { token, store, opened } = brokerFor(rig);
      const configuration = open('Authorization Code');
      const values = [await token(configuration)];
      for (const asker of [token, brokerFor(rig, {}, store).token]) {
        age(store);
        const [access] = await Promise.all([asker(configuration), asker(configuration, { kind: 'id' })]);
        values.push(access);
      }
      assert.deepEqual(provider.grants, ['authorization_code', 'refresh_token', 'refresh_token']);
      assert.deepEqual([new Set(values).size, opened.length], [3, 1]);
      assert.ok(await provider.find(values[2]));
    });

    it('uses PKCE for a client with a secret too, unless it is turned off', async () => {
      const signIn = (more) => brokerFor(rig).token(confidential('Authorization Code', { Scope: 'openid', ...more }));
      assert.ok(await provider.find(await signIn({})));
      await assert.rejects(signIn({ PKCE: false }), /policy requires PKCE/);
    });

    it('ignores a redirect with another state', async () => {
      const statuses = [];
      const openBrowser = async (url) => {
        const back = new URL(url).searchParams.get('redirect_uri');
        for (const query of ['code=stray&state=other', 'code=stray']) {
          statuses.push((await browse(`${back}?${query}`)).status);
        }
        await browse(url);
      };
      assert.ok(await provider.find(await brokerFor(rig, { openBrowser }).token(open('Authorization Code'))));
      assert.deepEqual([statuses, provider.grants.length], [[400, 400], 1]);
    });

    it('redirects through the forwarded port of a remote window', async () => {
      let inner;
      const forwarder = http.createServer((request, response) =>
        http.get(new URL(request.url, inner), (answer) => answer.pipe(response)),
      );
      const outer = `http://127.0.0.1:${await rig.listen(forwarder)}/callback`;
      const reachableUrl = async (url) => ((inner = url), outer);
      const { token, opened } = brokerFor(rig, { reachableUrl });
      assert.ok(await provider.find(await token(open('Authorization Code'))));
      assert.equal(opened[0].searchParams.get('redirect_uri'), outer);
    });

    it('shows the error that comes back with the browser', () => {
      const configuration = open('Authorization Code', { 'Custom Request Parameters': { prompt: 'none' } });
      return assert.rejects(brokerFor(rig).token(configuration), /login_required: End-User authentication is required/);
    });

    it('closes its port on a cancel', async () => {
      let back;
      const controller = new AbortController();
      const openBrowser = (url) => {
        back = new URL(url).searchParams.get('redirect_uri');
        controller.abort();
        return new Promise(() => undefined);
      };
      const asking = brokerFor(rig, { openBrowser }).token(open('Authorization Code'), { signal: controller.signal });
      await assert.rejects(asking, { name: 'CancelledError' });
      await assert.rejects(browse(back));
    });

    it('names a port that is taken, and a redirect that it cannot receive', async () => {
      const signIn = (url) => brokerFor(rig).token(open('Authorization Code', { 'Redirect URL': url }));
      await assert.rejects(signIn(await rig.serve()), /another program is using it/);
      await assert.rejects(signIn('https://shop.test/back'), /"Redirect URL" is "https:\/\/shop.test\/back"/);
    });
  });

  it('polls until the device code is approved', async () => {
    let shown;
    const showDeviceCode = async (prompt, finished) => {
      shown = { ...prompt, finished };
      await until(() => provider.grants.length >= 2);
      await provider.approveDevice(prompt.userCode);
    };
    const configuration = open('Device Authorization', { 'Open Complete URI': true });
    const value = await brokerFor(rig, { showDeviceCode }).token(configuration);
    assert.equal((await provider.find(value)).accountId, USER.name);
    assert.deepEqual([shown.url, shown.finished.aborted], [`${provider.url}/device?user_code=${shown.userCode}`, true]);
  });

  it('holds back the polling under "Start Polling After Browser"', async () => {
    const showDeviceCode = async ({ userCode }) => {
      await new Promise((resolve) => setTimeout(resolve, 100));
      await provider.approveDevice(userCode);
    };
    await brokerFor(rig, { showDeviceCode }).token(
      open('Device Authorization', { 'Start Polling After Browser': true }),
    );
    assert.equal(provider.grants.length, 1);
  });
});
