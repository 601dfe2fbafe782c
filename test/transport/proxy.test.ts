import assert from 'node:assert/strict';
import http2 from 'node:http2';
import { addressOf } from '../../src/transport/address';
import { proxyFor } from '../../src/transport/proxy';
import { httpProxy, socksProxy } from '../support/proxy';
import { useCertificates } from '../support/tls';
import { until, useRig } from './rig';

describe('choosing a proxy', () => {
  const chosen = (url: string, variables: Record<string, string>, more = {}) =>
    proxyFor(addressOf(url), { bypass: [], variables, ...more })?.url;

  it('prefers the setting, then the variable of the scheme, then ALL_PROXY', () => {
    const variables = { HTTP_PROXY: 'a:1', https_proxy: 'http://u:p@b', ALL_PROXY: 'socks5://c' };
    assert.equal(chosen('http://x.test', variables), 'http://a:1');
    assert.equal(chosen('https://x.test', variables), 'http://b:80');
    assert.equal(chosen('https://x.test', { ...variables, https_proxy: '' }), 'socks5://c:1080');
    assert.equal(chosen('https://x.test', variables, { url: 'https://d' }), 'https://d:443');
  });

  it('goes direct to loopback unless the request names the proxy', () => {
    for (const host of ['localhost', 'app.localhost', '127.0.0.2', '[::1]', '0.0.0.0']) {
      assert.equal(chosen(`http://${host}`, { http_proxy: 'a:1' }), undefined);
    }
    assert.equal(chosen('http://127.example.test', { http_proxy: 'a:1' }), 'http://a:1');
    assert.equal(chosen('http://localhost', { no_proxy: '*' }, { forcedUrl: 'a:1' }), 'http://a:1');
  });

  for (const [list, direct, proxied] of [
    ['example.test', ['example.test', 'a.example.test'], ['anexample.test']],
    ['other, .Example.test', ['example.test', 'a.example.test'], ['test']],
    ['*.example.test:8080', ['a.example.test:8080'], ['a.example.test']],
    ['192.0.2.0/25 198.51.100.1', ['192.0.2.7', '198.51.100.1'], ['192.0.2.200', '198.51.100.10']],
    [
      '[2001:db8::1]:80,2001:db8:1::/48,192.0.2.0/99',
      ['[2001:db8::1]', '[2001:db8:1::5]'],
      ['[2001:db8::2]', '192.0.2.1'],
    ],
    ['*', ['any.test'], []],
  ] as const) {
    it(`honours NO_PROXY=${list}`, () => {
      const isProxied = (host: string) => chosen(`http://${host}`, { http_proxy: 'a:1', NO_PROXY: list }) !== undefined;
      assert.deepEqual([...direct, ...proxied].filter(isProxied), proxied);
    });
  }

  it('refuses an unknown scheme without showing the password', () => {
    assert.throws(() => chosen('http://x.test', { http_proxy: 'ftp://u:secret@a' }), /The proxy ftp:\/\/a is not/);
  });
});

describe('through a proxy', () => {
  const rig = useRig();
  const certificates = useCertificates();
  const via = (forcedUrl: string) => ({
    proxy: { forcedUrl, bypass: [], variables: {} },
    tls: { caFiles: [certificates().authority.certFile] },
  });

  for (const scheme of ['http', 'https', 'socks5']) {
    const start = async () => {
      const identity = scheme === 'https' ? certificates().server : undefined;
      const { server, log } = scheme === 'socks5' ? socksProxy('ann:p@ss') : httpProxy('ann:p@ss', identity);
      const port = await rig.listen(server);
      return { log, port, as: (login: string) => via(`${scheme}://${login}@127.0.0.1:${port}`) };
    };
    const serveSecurely = async () => {
      const server = http2.createSecureServer({ ...certificates().server, allowHTTP1: true });
      return `localhost:${await rig.listen(server.on('request', rig.recording()))}`;
    };

    it(`${scheme}: carries http, and never shows the password`, async () => {
      const { log, port, as } = await start();
      const url = `${(await rig.serve()).replace('127.0.0.1', 'localhost')}/a?b`;
      const { text, hops } = await rig.send(url, { method: 'POST', body: 'x', ...as('ann:p%40ss') });
      assert.deepEqual([text, hops[0].proxy], ['ok', `${scheme}://127.0.0.1:${port}`]);
      assert.deepEqual(log, [scheme === 'socks5' ? `SOCKS ${new URL(url).host}` : `POST ${url}`]);
      assert.ok(!JSON.stringify(hops).includes(btoa('ann:p@ss')));
    });

    for (const version of ['1.1', '2'] as const) {
      it(`${scheme}: tunnels HTTP/${version} over TLS, and keeps the tunnel`, async () => {
        const { log, as } = await start();
        const host = await serveSecurely();
        for (let round = 0; round < 2; round++) {
          const { text, response } = await rig.send(`https://${host}/`, { version, ...as('ann:p%40ss') });
          assert.deepEqual([text, response?.httpVersion], ['ok', version]);
        }
        assert.deepEqual(log, [`${scheme === 'socks5' ? 'SOCKS' : 'CONNECT'} ${host}`]);
        assert.equal(rig.seen[0].headers['proxy-authorization'], undefined);
        rig.transport.close();
        await until(() => rig.sockets.size === 0);
      });
    }

    it(`${scheme}: explains a wrong password`, async () => {
      const { message } = await rig.send(`https://${await serveSecurely()}/`, (await start()).as('ann:wrong'));
      assert.match(message, /The proxy .* user name and password/);
      assert.doesNotMatch(message, /wrong/);
      await until(() => rig.sockets.size === 0);
    });
  }

  it('names a proxy that is down, or silent', async () => {
    const down = await rig.send('http://localhost:1/', via(`127.0.0.1:${await rig.unusedPort()}`));
    assert.match(down.message, /Could not connect to the proxy 127.0.0.1/);
    const silent = await rig.serveRaw(() => undefined);
    for (const url of [silent, silent.replace('http', 'socks5')]) {
      const { message } = await rig.send('https://localhost:1/', { ...via(url), connectTimeoutMs: 200 });
      assert.match(message, /through the proxy .* timed out/);
    }
    await until(() => rig.sockets.size === 0);
  });
});
