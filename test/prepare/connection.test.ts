import assert from 'node:assert/strict';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { useProject, type TestRunOptions } from '../support/run';
import { useCertificates } from '../support/tls';

describe('how a request travels', () => {
  const certificates = useCertificates();
  const project = useProject({
    hop: (_, response) => response.writeHead(302, { Location: '/landed', 'Set-Cookie': 'a=1' }).end(),
    silent: () => undefined,
  });

  it("follows the directives over the settings, REST Client's too", async () => {
    await project.sent('# @no-redirect\n# @no-cookie-jar\nGET $BASE/hop\n###\nGET $BASE/after');
    project.settings = {
      'rest-client.followredirect': false,
      'rest-client.rememberCookiesForSubsequentRequests': false,
    };
    await project.sent('GET $BASE/hop\n###\nGET $BASE/after');
    assert.deepEqual(
      project.server.seen.map(({ url, headers }) => url + (headers.cookie ?? '')),
      ['/hop', '/after', '/hop', '/after'],
    );
  });

  it('takes its timeout from the directive, else the flag, else the settings', async () => {
    const timeoutOf = async (above: string, options?: TestRunOptions) =>
      (await project.run(`${above}\nGET $BASE/silent`, options))[0].error?.message ?? '';
    project.settings = { 'rest-client.timeoutinmilliseconds': 210 };
    assert.match(await timeoutOf(''), /210 ms/);
    assert.match(await timeoutOf('', { idleTimeoutMs: 220 }), /220 ms/);
    assert.match(await timeoutOf('@t = 0.23\n# @timeout {{t}}', { idleTimeoutMs: 220 }), /230 ms/);
  });

  describe('over TLS', () => {
    let server: https.Server;
    let host: string;
    before(async () => {
      const { server: identity, authority } = certificates();
      server = https.createServer(
        { ...identity, ca: authority.cert, requestCert: true, rejectUnauthorized: false },
        (request, response) => response.writeHead((request.socket as TLSSocket).authorized ? 200 : 401).end(),
      );
      await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
      host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
    });
    after(() => server?.close().closeAllConnections());
    beforeEach(() => {
      const { authority, client } = certificates();
      project.write({ 'certs/ca.pem': authority.cert, 'certs/me.pem': client.cert, 'certs/me.key': client.key });
    });
    const statusOf = async (above = '', options?: TestRunOptions) => {
      const [{ response, error }] = await project.run(`${above}\nGET https://${host}`, options);
      return response?.status ?? error?.remedies[0]?.kind ?? error?.message;
    };

    it('verifies the server unless told not to', async () => {
      assert.equal(await statusOf(), 'trustCertificate');
      assert.equal(await statusOf('# @no-reject-unauthorized'), 401);
      assert.equal(await statusOf('', { insecure: true }), 401);
      assert.equal(await statusOf(), 'trustCertificate');
    });

    it("uses REST Client's certificates, from the workspace root", async () => {
      project.settings = {
        'reqline.caFiles': ['certs/ca.pem'],
        'rest-client.certificates': { [host]: { cert: 'certs\\me.pem', key: 'certs/me.key' } },
      };
      assert.equal(await statusOf('', { file: 'sub/a.http' }), 200);
      assert.equal(await statusOf('# @no-client-cert'), 401);
    });

    it("uses JetBrains' SSLConfiguration, from its own file's folder", async () => {
      const withConfiguration = (configuration: object) => {
        const json = JSON.stringify({ dev: { SSLConfiguration: { verifyHostCertificate: false, ...configuration } } });
        return statusOf('', {
          file: 'sub/deep/a.http',
          environment: 'dev',
          files: { 'sub/http-client.private.env.json': json },
        });
      };
      assert.equal(
        await withConfiguration({
          clientCertificate: { path: '../certs/me.pem', format: 'PEM' },
          clientCertificateKey: '../certs/me.key',
        }),
        200,
      );
      project.host.namedSecret = async () => 'open up';
      assert.equal(
        await withConfiguration({
          clientCertificate: certificates().clientPfx('open up'),
          hasCertificatePassphrase: true,
        }),
        200,
      );
      assert.match(String(await withConfiguration({ clientCertificate: 'gone.pem' })), /gone\.pem does not exist/);
    });
  });
});
