import assert from 'node:assert/strict';
import { once } from 'node:events';
import https from 'node:https';
import type { AddressInfo, Server } from 'node:net';
import { httpProxy } from '../support/proxy';
import { useCertificates } from '../support/tls';
import { useCommand } from './support';

describe("the command's connections", () => {
  const command = useCommand();
  const certificates = useCertificates();
  const servers: Server[] = [];
  afterEach(() => servers.splice(0).forEach((server) => server.close()));

  async function listen(server: Server) {
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  it('refuses an unknown certificate, and accepts it by a flag or by the setting that it advises', async () => {
    const text = `GET https://${await listen(https.createServer(certificates().server, (_, response) => response.end('hi')))}/`;
    const refused = await command.run(text);
    assert.equal(refused.status, 3);
    assert.equal((await command.run(text, ['--insecure'])).stdout, 'hi');
    assert.equal((await command.run(text, ['--cacert', certificates().authority.certFile])).stdout, 'hi');
    command.write({ '.vscode/settings.json': `{ ${/"reqline\.trustedCertificates".*/.exec(refused.stderr)} }` });
    assert.equal((await command.run(text)).stdout, 'hi');
  });

  it('goes through --proxy, and never prints its password', async () => {
    const proxy = httpProxy('me:hunter2');
    const url = `http://api.test:${command.server.host.split(':')[1]}/a`;
    const { status, stderr } = await command.run(`GET ${url}`, [
      '-v',
      '--proxy',
      `http://me:hunter2@${await listen(proxy.server)}`,
    ]);
    assert.deepEqual([status, proxy.log], [0, [`GET ${url}`]]);
    assert.doesNotMatch(stderr, new RegExp(`hunter2|${btoa('me:hunter2')}`));
  });
});
