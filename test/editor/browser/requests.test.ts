import assert from 'node:assert/strict';
import fs from 'node:fs';
import type { ServerResponse } from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { json, startServer, type TestServer } from '../../support/server';
import { useCertificates } from '../../support/tls';
import { eventually } from '../support/eventually';
import { useWorkbench, type Workbench } from '../support/workbench';

/** Opens a one-request file in the first group and sends it. */
async function send(code: Workbench, name: string) {
  await code.page.locator('.editor-instance .monaco-editor').first().click();
  await code.openFile(name);
  await code.clickLens();
}

describe('environments, questions and trust, as a user meets them', () => {
  const certificates = useCertificates();
  let server: TestServer;
  let secure: https.Server;
  let download: ServerResponse | undefined;
  before(async () => {
    server = await startServer({
      login: (_, response) => json(response, '{}', 200, { 'Set-Cookie': 'session=s1' }),
      slow: (_, response) => (download = response.writeHead(200, { 'Content-Length': 2000 })).write('a'.repeat(1000)),
    });
    secure = https.createServer(certificates().selfSigned('local'), (_, response) => json(response, '{"over":"tls"}'));
    await new Promise<void>((resolve) => secure.listen(0, '127.0.0.1', resolve));
  });
  after(async () => {
    secure?.close().closeAllConnections();
    await server?.close();
  });
  const code = useWorkbench(() => ({
    settings: {
      'rest-client.environmentVariables': { old: { who: 'settings' } },
      'rest-client.defaultHeaders': { 'X-Old': 'kept' },
    },
    files: {
      'who.http': `GET ${server.base}/login/{{who}}`,
      'delete.http': `DELETE ${server.base}/deleted`,
      'prompt.http': `# @prompt password Your password\nGET ${server.base}/{{password}}`,
      'tls.http': `GET https://127.0.0.1:${(secure.address() as AddressInfo).port}/`,
      'slow.http': `GET ${server.base}/slow/report.bin`,
      'http-client.env.json': '{"live": {"who": "live", "$protected": true}}',
    },
  }));
  const statusItem = (text: string | RegExp) => code.page.locator('.statusbar-item', { hasText: text });
  const saw = (url: string) => eventually(() => assert.equal(server.last()?.url, url));

  it("offers the environments that define a missing variable, REST Client's too", async () => {
    await code.clickLens();
    await code.panel.getByText('It is defined in: old, live').waitFor();
    await code.panel.getByRole('button', { name: /environment/i }).click();
    await code.pick('old');
    await saw('/login/settings');
    assert.equal(server.last().headers['x-old'], 'kept');
  });

  it('keeps the choice and the cookies over a restart', async function () {
    this.timeout(180_000);
    await code.lens(/200\sOK/).waitFor();
    await code.restart();
    await send(code, 'who.http');
    await statusItem('old').waitFor();
    await eventually(() =>
      assert.deepEqual(
        server.seen.map(({ headers }) => headers.cookie),
        [undefined, 'session=s1'],
      ),
    );
  });

  it('asks before a DELETE in a protected environment', async () => {
    await statusItem('old').click();
    await code.pick('live');
    const dialog = code.page.locator('.monaco-dialog-box', { hasText: 'live is protected' });
    await send(code, 'delete.http');
    await dialog.getByRole('button', { name: 'Cancel' }).click();
    await code.lens('cancelled').waitFor();
    assert.ok(!server.urls().includes('/deleted'));
    await code.clickLens();
    await dialog.getByRole('button', { name: 'Send' }).click();
    await saw('/deleted');
  });

  it('asks for a password without showing it', async () => {
    await send(code, 'prompt.http');
    await code.page.getByText('Your password (Press').waitFor();
    assert.equal(await code.quickInput.getAttribute('type'), 'password');
    await code.answer('hunter2');
    await saw('/hunter2');
    await code.panel.getByRole('tab', { name: 'Request' }).click();
    await code.panel.getByRole('tabpanel', { name: 'Request' }).getByText('/••••••').waitFor();
  });

  it('trusts a self-signed certificate with one click', async () => {
    await send(code, 'tls.http');
    await code.panel.getByRole('button', { name: /^Trust/ }).click();
    await code.lens(/200\sOK/).waitFor();
  });

  it('sends and saves to a chosen file, with progress in the status bar', async () => {
    await code.page.locator('.editor-instance .monaco-editor').first().click();
    await code.openFile('slow.http');
    await code.runCommand('Reqline: Send and save to file');
    await eventually(async () => assert.equal(await code.quickInput.inputValue(), code.path('report.bin')));
    await code.quickInput.press('Enter');
    await statusItem(/50% · 1.0 KB of 2.0 KB/).waitFor();
    assert.equal(fs.existsSync(code.path('report.bin')), false);
    download!.end('b'.repeat(1000));
    await code.lens(/200\sOK/).waitFor();
    assert.equal(fs.readFileSync(code.path('report.bin'), 'utf8'), 'a'.repeat(1000) + 'b'.repeat(1000));
    await statusItem('50%').waitFor({ state: 'detached' });
  });
});

describe('Restricted Mode', () => {
  let server: TestServer;
  before(async () => (server = await startServer()));
  after(() => server.close());
  const code = useWorkbench(() => ({
    workspaceTrust: true,
    env: { REQLINE_TEST_VALUE: 'private' },
    files: {
      'plain.http': `GET ${server.base}/plain`,
      'process.http': `GET ${server.base}/{{$processEnv REQLINE_TEST_VALUE}}`,
      'save.http': `GET ${server.base}/save\n\n>> out.json`,
    },
  }));

  it('sends a plain request, and says why it refuses the rest', async () => {
    await code.clickLens();
    await code.lens(/200\sOK/).waitFor();
    await send(code, 'process.http');
    await code.panel.getByText('not trusted, so Reqline does not read process variables').waitFor();
    await send(code, 'save.http');
    await code.panel.getByText('not trusted, so Reqline does not write the file').waitFor();
    assert.deepEqual([server.urls(), fs.existsSync(code.path('out.json'))], [['/plain'], false]);
  });
});
