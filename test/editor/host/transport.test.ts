// VS Code patches http, net and tls for extensions, so what works in the command is tried again under those patches.
import assert from 'node:assert/strict';
import http from 'node:http';
import http2 from 'node:http2';
import * as vscode from 'vscode';
import { httpProxy, socksProxy } from '../../support/proxy';
import { type Identity, useCertificates } from '../../support/tls';
import { until, useRig } from '../../transport/rig';

const HTTP_SETTINGS = {
  'default settings': {},
  "VS Code's own certificate handling and a lax proxy setting": {
    'experimental.systemCertificatesV2': true,
    proxyStrictSSL: false,
    proxySupport: 'override',
  },
};

for (const [circumstances, settings] of Object.entries(HTTP_SETTINGS)) {
  describe(`The transport in the extension host, with ${circumstances}`, () => {
    const rig = useRig();
    const certificates = useCertificates();
    const trusting = () => ({ caFiles: [certificates().authority.certFile] });

    async function configure(isOn: boolean) {
      for (const [key, value] of Object.entries(settings)) {
        await vscode.workspace.getConfiguration('http').update(key, isOn ? value : undefined, true);
      }
    }
    before(() => configure(true));
    after(() => configure(false));

    function serveSecurely(host: string, identity: Identity, options = {}) {
      const server = http2.createSecureServer({ ...identity, allowHTTP1: true, ...options });
      return rig.listen(server.on('request', rig.recording()), { host });
    }

    // VS Code leaves requests to localhost alone, and takes over those to other loopback addresses.
    for (const [name, host] of [
      ['localhost', '127.0.0.1'],
      ['127.0.0.2', '127.0.0.2'],
    ]) {
      describe(name, () => {
        before(function () {
          if (host === '127.0.0.2' && process.platform === 'darwin') this.skip();
        });

        it('keeps one connection, and the case and order of headers', async () => {
          const url = `http://${name}:${await rig.listen(http.createServer(rig.recording()), { host })}/`;
          for (let round = 0; round < 3; round++) {
            const { hops } = await rig.send(url, { headers: { 'x-B': '1', 'X-a': '2' } });
            assert.deepEqual([hops[0].reusedConnection, 'connect' in hops[0].timings], [round > 0, round === 0]);
          }
          assert.deepEqual([rig.connections, rig.seen[2].rawHeaders.slice(2, 6)], [1, ['x-B', '1', 'X-a', '2']]);
          rig.transport.close();
          await until(() => rig.sockets.size === 0);
        });

        it('refuses an untrusted certificate until it is trusted', async () => {
          const identity = certificates().selfSigned('dev');
          const place = `${name}:${await serveSecurely(host, identity)}`;
          assert.match((await rig.send(`https://${place}/`)).message, /self-signed/);
          assert.equal(rig.seen.length, 0);
          const tls = { trustedCertificates: { [place]: identity.fingerprint } };
          assert.equal((await rig.send(`https://${place}/`, { tls })).text, 'ok');
        });

        it('uses a CA file and a client certificate, in both versions', async () => {
          const { server, authority } = certificates();
          const url = `https://${name}:${await serveSecurely(host, server, { requestCert: true, ca: authority.cert })}/`;
          const tls = {
            ...trusting(),
            clientCertificates: { [name]: { pfx: certificates().clientPfx('pw'), passphrase: 'pw' } },
          };
          for (const version of ['1.1', '2'] as const) {
            assert.equal((await rig.send(url, { tls, version })).response?.httpVersion, version);
            assert.equal((await rig.send(url, { tls, version })).hops[0].reusedConnection, true);
            assert.equal((await rig.send(url, { tls: trusting(), version })).error?.kind, 'transfer');
          }
        });
      });
    }

    for (const scheme of ['http', 'https', 'socks5']) {
      it(`goes through a ${scheme} proxy`, async () => {
        const identity = scheme === 'https' ? certificates().server : undefined;
        const { server, log } = scheme === 'socks5' ? socksProxy('ann:pw') : httpProxy('ann:pw', identity);
        const proxy = {
          forcedUrl: `${scheme}://ann:pw@127.0.0.1:${await rig.listen(server)}`,
          bypass: [],
          variables: {},
        };
        const plain = (await rig.serve()).replace('127.0.0.1', 'localhost');
        for (const url of [plain, `https://localhost:${await serveSecurely('127.0.0.1', certificates().server)}`]) {
          assert.equal((await rig.send(url, { proxy, tls: trusting() })).text, 'ok');
        }
        assert.equal(log.length, 2);
      });
    }
  });
}
