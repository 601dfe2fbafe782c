import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import net from 'node:net';
import { requirePrograms } from '../support/required';
import { useCertificates } from '../support/tls';
import { fileBody, useRig } from '../transport/rig';
import { freePorts, PROGRAM_ENVIRONMENT, usePrograms } from './programs';

const CONTENT = randomBytes(3_000_000);
const TEXT = 'né 日本\n'.repeat(50_000);

describe('with nginx', () => {
  const rig = useRig();
  const certificates = useCertificates();
  const programs = usePrograms();
  let plain: number, cleartext2: number, secure: number, mutual: number;
  const trusting = () => ({ caFiles: [certificates().authority.certFile] });

  before(async function () {
    requirePrograms(this, 'nginx-light', () =>
      execFileSync('nginx', ['-v'], { env: PROGRAM_ENVIRONMENT, stdio: 'ignore' }),
    );
    [plain, cleartext2, secure, mutual] = await freePorts(4);
    const { server, authority } = certificates();
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
    fs.mkdirSync(programs.path('www/folder'), { recursive: true });
    fs.writeFileSync(programs.path('www/data.bin'), CONTENT);
    fs.writeFileSync(programs.path('www/text.html'), TEXT);
    fs.writeFileSync(programs.path('www/folder/index.html'), 'index');
    fs.writeFileSync(
      programs.path('nginx.conf'),
      `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
      http {
        access_log off; ${temporary.join(' ')} root www; gzip on; client_max_body_size 4m; dav_methods PUT;
        ssl_protocols TLSv1.2 TLSv1.3; ssl_certificate ${server.certFile}; ssl_certificate_key ${server.keyFile};
        server {
          listen 127.0.0.1:${plain}; listen 127.0.0.1:${cleartext2} http2; listen 127.0.0.1:${secure} ssl http2;
          location /brief { keepalive_requests 2; return 200 ok; }
        }
        server {
          listen 127.0.0.1:${mutual} ssl; ssl_verify_client on; ssl_client_certificate ${authority.certFile};
          location / { return 200 $ssl_client_s_dn; }
        }
      }`,
    );
    await programs.start(mutual, 'nginx', '-p', programs.path(''), '-c', 'nginx.conf', '-e', 'stderr');
  });

  for (const [scheme, version, port] of [
    ['http', '1.1', () => plain],
    ['https', '1.1', () => secure],
    ['https', '2', () => secure],
    ['http', '2-prior-knowledge', () => cleartext2],
  ] as const) {
    describe(`${scheme}, HTTP/${version}`, () => {
      const send = (path: string, more = {}) =>
        rig.send(`${scheme}://localhost:${port()}${path}`, { version, tls: trusting(), ...more });

      it('downloads, decodes and follows a redirect, on one connection', async () => {
        const [binary, text, folder] = [await send('/data.bin'), await send('/text.html'), await send('/folder')];
        assert.ok(binary.bytes.equals(CONTENT) && text.text === TEXT);
        assert.ok(Number(text.response?.transferredBytes) < TEXT.length / 10);
        assert.deepEqual([folder.text, folder.response?.httpVersion], ['index', version.split('-')[0]]);
        assert.deepEqual(
          folder.hops.map((hop) => [hop.status, hop.reusedConnection]),
          [
            [301, true],
            [200, true],
          ],
        );
      });

      it('uploads after 100 Continue, and shows an early 413', async () => {
        const body = fileBody(rig.write('up', CONTENT));
        const { error } = await send(`/${port()}-${version}`, {
          method: 'PUT',
          body,
          headers: { Expect: '100-continue' },
        });
        assert.equal(error, undefined);
        assert.ok(fs.readFileSync(programs.path(`www/${port()}-${version}`)).equals(CONTENT));
        fs.truncateSync(rig.path('up'), 64_000_000);
        const tooLarge = await send('/large', { method: 'PUT', body: fileBody(rig.path('up')) });
        assert.deepEqual([tooLarge.error, tooLarge.response?.status], [undefined, 413]);
      });

      it('goes on when the server retires connections', async () => {
        for (let round = 0; round < 6; round++) assert.equal((await send('/brief', { method: 'POST' })).text, 'ok');
      });

      it('resumes a download that is cut twice', async () => {
        const relay = net.createServer((client) => {
          const upstream = net.connect(port(), '127.0.0.1').on('error', () => undefined);
          client.on('close', () => upstream.destroy()).pipe(upstream);
          upstream.on('data', (chunk) => (upstream.bytesRead < 1_300_000 ? client.write(chunk) : client.end()));
        });
        const url = `${scheme}://localhost:${await rig.listen(relay)}/data.bin`;
        const { hops, error } = await rig.save(url, 'a', { version, tls: trusting() });
        assert.deepEqual([error, hops.map(({ status }) => status)], [undefined, [200, 206, 206]]);
        assert.ok(fs.readFileSync(rig.path('a')).equals(CONTENT));
      });
    });
  }

  it('refuses its certificate without the authority', async () => {
    assert.equal((await rig.send(`https://localhost:${secure}/`)).error?.remedies[0].kind, 'trustCertificate');
  });

  it('presents a client certificate, as PEM and as PFX', async () => {
    const { client } = certificates();
    const url = `https://localhost:${mutual}/`;
    for (const identity of [
      { cert: client.certFile, key: client.keyFile },
      { pfx: certificates().clientPfx('pw'), passphrase: 'pw' },
    ]) {
      const { text } = await rig.send(url, { tls: { ...trusting(), clientCertificates: { localhost: identity } } });
      assert.equal(text, 'CN=client');
    }
    assert.equal((await rig.send(url, { tls: trusting() })).response?.status, 400);
  });
});
