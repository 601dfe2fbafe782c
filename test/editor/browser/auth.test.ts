import assert from 'node:assert/strict';
import http from 'node:http';
import { WebSocketServer } from 'ws';
import { startProvider, USER } from '../../auth/oauth/provider';
import { startServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { useWorkbench } from '../support/workbench';

/** The editor would forward a loopback address, so the browser is sent to the provider from this one. */
const SIGN_IN = 'https://id.test';

/** Does what a remote window's port forwarding does: `/proxy/PORT/…` reaches that port. */
function forward({ url }, response) {
  const [, port, rest] = /^\/proxy\/(\d+)(.*)/.exec(url);
  http.get(`http://127.0.0.1:${port}${rest}`, (answer) => answer.pipe(response)).on('error', () => response.destroy());
}

describe('sign-in and WebSocket', () => {
  const RESOURCE = 'a&b+c d=%';
  let provider, api, forwarder;
  const code = useWorkbench(async () => {
    [provider, api, forwarder] = await Promise.all([startProvider(), startServer(), startServer({ proxy: forward })]);
    const client = {
      'Client ID': 'public',
      Scope: 'openid read',
      ...provider.endpoints,
      'Auth URL': `${SIGN_IN}/auth`,
    };
    const Auth = {
      code: { ...client, 'Grant Type': 'Authorization Code', 'Custom Request Parameters': { note: RESOURCE } },
      device: { ...client, 'Grant Type': 'Device Authorization' },
    };
    const bearer = (id) => `GET ${api.base}/${id}\nAuthorization: Bearer {{$auth.token("${id}")}}\n`;
    return {
      env: { VSCODE_PROXY_URI: `${forwarder.base}/proxy/{{port}}/` },
      files: {
        'code.http': bearer('code'),
        'device.http': bearer('device'),
        'secret.http': `GET ${api.base}/secret\nX-Api-Key: {{$secret apiKey}}\n`,
        'socket.http': `WEBSOCKET ws://${api.host}/\n\nfirst\n=== wait-for-server\nsecond\n`,
        'http-client.env.json': JSON.stringify({ $shared: { Security: { Auth } } }),
      },
    };
  });
  after(() => Promise.all([provider?.close(), api?.close(), forwarder?.close()]));

  /** Sends the open file's request, does what it asks of the user, and gives the headers that arrived. */
  async function send(takePart = async () => undefined) {
    const before = api.seen.length;
    await code.clickLens();
    await takePart();
    await eventually(() => assert.equal(api.seen.length, before + 1));
    await code.lens('200').waitFor();
    return api.last().headers;
  }
  const ownerOf = async ({ authorization }) => (await provider.find(authorization.split(' ')[1])).accountId;

  it('signs in through the browser once, and again after the tokens are cleared', async () => {
    let query;
    await code.page.context().route(`${SIGN_IN}/**`, (route) => {
      query = new URL(route.request().url()).search;
      return route.fulfill({ status: 302, headers: { Location: `${provider.url}/auth${query}` } });
    });
    const signIn = async () => {
      const opening = code.page.context().waitForEvent('page');
      await code.page.getByRole('button', { name: 'Open', exact: true }).click();
      const tab = await opening;
      await tab.getByText('Reqline has received the sign-in').waitFor();
      await tab.close();
    };
    const first = await send(signIn);
    assert.equal(await ownerOf(first), USER.name);
    assert.equal(new URLSearchParams(query).get('note'), RESOURCE);
    assert.equal(forwarder.seen.filter(({ url }) => url.includes('code=')).length, 1);
    assert.equal((await send()).authorization, first.authorization);

    await code.runCommand('Reqline: Clear OAuth tokens');
    await code.notification('OAuth tokens cleared').waitFor();
    assert.notEqual((await send(signIn)).authorization, first.authorization);
  });

  it('shows a device code until it is approved', async () => {
    await code.openFile('device.http');
    const headers = await send(async () => {
      await code.page.getByRole('button', { name: 'Use another device' }).click();
      await provider.approveDevice(/code (\S+) at/.exec(await code.notification('enter the code').innerText())[1]);
    });
    assert.equal(await ownerOf(headers), USER.name);
    await code.notification('enter the code').waitFor({ state: 'hidden' });
  });

  it('asks for a secret once, and again after it is forgotten', async () => {
    const answer = (value) => async () => {
      await code.page.getByText('Secret: apiKey').waitFor();
      assert.equal(await code.quickInput.getAttribute('type'), 'password');
      await code.answer(value);
    };
    await code.openFile('secret.http');
    assert.equal((await send(answer('first key')))['x-api-key'], 'first key');
    assert.equal((await send())['x-api-key'], 'first key');

    await code.runCommand('Reqline: Forget stored secrets');
    await code.page.locator('.quick-input-list', { hasText: 'apiKey' }).waitFor();
    await code.quickInput.press('Enter');
    await code.notification('Forgot 1 secret').waitFor();
    assert.equal((await send(answer('second key')))['x-api-key'], 'second key');
  });

  it('logs a WebSocket live, and sends more from the panel', async () => {
    const { clients } = new WebSocketServer({ server: api.server }).on('connection', (socket) =>
      socket.on('message', (data) => socket.send(`heard ${data}`)),
    );
    await code.openFile('socket.http');
    await code.clickLens();
    await code.panel.getByText('heard second').waitFor();
    await code.panel.getByRole('textbox', { name: /message/i }).fill('third');
    await code.panel.getByRole('button', { name: 'Send', exact: true }).click();
    await code.panel.getByText('heard third').waitFor();
    await code.panel.getByRole('button', { name: 'Stop' }).click();
    await eventually(() => assert.equal(clients.size, 0));
    await code.lens('101').waitFor();
  });
});
