import assert from 'node:assert/strict';
import fs from 'node:fs';
import https from 'node:https';
import type { TLSSocket } from 'node:tls';
import type { ClientCertificate } from '../../src/transport/exchange';
import { type Identity, useCertificates } from '../support/tls';
import { fileBody, until, useRig } from './rig';

describe('TLS', () => {
  const rig = useRig();
  const certificates = useCertificates();
  const trusting = () => ({ caFiles: [certificates().authority.certFile] });

  async function serve(identity: Identity, options: https.ServerOptions = {}) {
    const answer = rig.recording((request, response) => {
      const socket = request.socket as TLSSocket;
      response.end(`${socket.servername} ${socket.getPeerCertificate().subject?.CN}`);
    });
    return `localhost:${await rig.listen(https.createServer({ ...identity, ...options }, answer))}`;
  }

  it('trusts a CA file, in PEM or DER, and describes the connection', async () => {
    const host = await serve(certificates().server);
    certificates().openssl('x509', '-in', 'authority.pem', '-outform', 'der', '-out', 'authority.der');
    for (const file of ['authority.pem', 'authority.der']) {
      const { text, hops } = await rig.send(`https://${host}/`, { tls: { caFiles: [certificates().path(file)] } });
      assert.equal(text, 'localhost undefined');
      assert.deepEqual([hops[0].certificate?.issuer, hops[0].certificate?.protocol], ['CN=authority', 'TLSv1.3']);
      assert.ok(hops[0].timings.tls);
    }
  });

  for (const variable of ['SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS']) {
    it(`trusts the authorities of ${variable}`, async () => {
      const before = process.env[variable];
      rig.afterTest(() => (before === undefined ? delete process.env[variable] : (process.env[variable] = before)));
      process.env[variable] = certificates().authority.certFile;
      assert.equal((await rig.send(`https://${await serve(certificates().server)}/`)).error, undefined);
    });
  }

  it('gives the reason for distrust, and sends nothing', async () => {
    const cases = [
      [certificates().selfSigned('dev'), {}, /it is self-signed/],
      [certificates().server, {}, /its issuer, CN=authority, is not a known authority/],
      [certificates().issue('old', { days: -1 }), trusting(), /it expired on/],
      [certificates().issue('other', { names: 'DNS:other.test' }), trusting(), /for another host \(DNS:other.test\)/],
    ] as const;
    for (const [identity, tls, reason] of cases) {
      const host = await serve(identity);
      const { error, message } = await rig.send(`https://${host}/`, { tls });
      assert.match(message, reason);
      assert.deepEqual(
        error?.remedies.map((remedy) => ({ ...remedy, subject: '' })),
        [{ kind: 'trustCertificate', host, fingerprint: identity.fingerprint, subject: '' }],
      );
    }
    await until(() => rig.sockets.size === 0);
    assert.equal(rig.seen.length, 0);
  });

  it('trusts one certificate for one host and port', async () => {
    const identity = certificates().selfSigned('pinned');
    const [host, otherPort] = [await serve(identity), await serve(identity)];
    const tls = { trustedCertificates: { [host]: identity.fingerprint } };
    assert.equal((await rig.send(`https://${host}/`, { tls })).error, undefined);
    assert.match((await rig.send(`https://${otherPort}/`, { tls })).message, /not trusted/);
    const replaced = { trustedCertificates: { [host]: certificates().server.fingerprint } };
    assert.match((await rig.send(`https://${host}/`, { tls: replaced })).message, /not the one you trusted/);
  });

  it('does not lend an unverified connection to a request that verifies', async () => {
    const url = `https://${await serve(certificates().server)}/`;
    assert.equal((await rig.send(url, { tls: { verify: false } })).error, undefined);
    assert.equal((await rig.send(url, { tls: { verify: false } })).hops[0].reusedConnection, true);
    assert.match((await rig.send(url)).message, /not trusted/);
  });

  describe('client certificates', () => {
    const demanding = () => serve(certificates().server, { requestCert: true, ca: certificates().authority.cert });
    const sendAs = (host: string, identity: ClientCertificate, key = host) =>
      rig.send(`https://${host}/`, { tls: { ...trusting(), clientCertificates: { [key]: identity } } });

    it('presents PEM, combined PEM, DER and PFX', async () => {
      const host = await demanding();
      const { client } = certificates();
      certificates().openssl('x509', '-in', 'client.pem', '-outform', 'der', '-out', 'client.der');
      certificates().openssl('pkey', '-in', 'client.key', '-outform', 'der', '-out', 'key.der');
      for (const identity of [
        { cert: client.certFile, key: client.keyFile },
        { cert: rig.write('both.pem', client.key + client.cert) },
        { cert: certificates().path('client.der'), key: certificates().path('key.der') },
        { pfx: certificates().clientPfx('secret'), passphrase: 'secret' },
      ]) {
        assert.equal((await sendAs(host, identity, 'LocalHost')).text, 'localhost client');
      }
    });

    it('says when one is wanted', async () => {
      const { message } = await sendAs(await demanding(), { cert: 'unused' }, 'another.test');
      assert.match(message, /client certificate/);
    });

    it('names a file that is missing, wrong or locked', async () => {
      const host = await demanding();
      const pfx = certificates().clientPfx('secret');
      assert.match((await sendAs(host, { pfx, passphrase: 'wrong' })).message, /client.pfx.*Check its passphrase/);
      assert.match((await sendAs(host, { pfx: rig.path('absent') })).message, /absent: there is no such file/);
      const caFiles = [rig.write('empty.pem', 'nothing')];
      assert.match(
        (await rig.send(`https://${host}/`, { tls: { caFiles } })).message,
        /empty.pem holds no certificate/,
      );
      assert.equal(rig.connections, 0);
    });
  });

  it('tells the wrong scheme, either way round', async () => {
    assert.match(
      (await rig.send((await rig.serve()).replace('http', 'https'))).message,
      /does not speak TLS. Use http:/,
    );
    assert.match((await rig.send(`http://${await serve(certificates().server)}/`)).message, /use https:/);
  });

  it('follows a redirect from http to https', async () => {
    const host = await serve(certificates().server);
    const origin = await rig.serve((_, response) => response.writeHead(301, { Location: `https://${host}/` }).end());
    const { hops } = await rig.send(origin, { tls: trusting() });
    assert.deepEqual(
      hops.map(({ status }) => status),
      [301, 200],
    );
  });

  it('shows the answer of a server that rejects an upload and closes', async () => {
    const server = https.createServer(certificates().server, (request, response) =>
      response.writeHead(413).end('no', () => request.socket.destroy()),
    );
    const url = `https://localhost:${await rig.listen(server)}/`;
    fs.truncateSync(rig.write('large', ''), 64_000_000);
    for (let round = 0; round < 10; round++) {
      const { text, error } = await rig.send(url, {
        method: 'PUT',
        body: fileBody(rig.path('large')),
        tls: trusting(),
      });
      assert.deepEqual([error, text], [undefined, 'no']);
    }
  });
});
