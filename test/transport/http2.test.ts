import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import http2 from 'node:http2';
import https from 'node:https';
import { useCertificates } from '../support/tls';
import { fileBody, until, useRig } from './rig';

type Answer = (stream: http2.ServerHttp2Stream, headers: http2.IncomingHttpHeaders) => void;

describe('HTTP/2', () => {
  const rig = useRig();
  const certificates = useCertificates();
  const version = '2-prior-knowledge';
  const ok: Answer = (stream) => {
    stream.respond();
    stream.end('ok');
  };

  async function serve(answer: Answer) {
    const server = http2.createServer().on('stream', (stream, headers) => {
      stream.on('error', () => undefined);
      answer(stream, headers);
    });
    return `http://127.0.0.1:${await rig.listen(server)}`;
  }

  it('translates the head, and records 1xx, repeats and trailers', async () => {
    let got: http2.IncomingHttpHeaders = {};
    const origin = await serve((stream, headers) => {
      got = headers;
      stream.additionalHeaders({ ':status': 103, link: '</a>' });
      stream.respond({ ':status': 201, 'set-cookie': ['a=1', 'b=2'] }, { waitForTrailers: true });
      stream.on('wantTrailers', () => stream.sendTrailers({ 'x-sum': '1' })).end('ok');
    });
    const headers = { Host: 'example.test', Connection: 'close', 'X-Name': 'é日' };
    const { response, hops, text, error } = await rig.send(`${origin}/a/../b`, { version, headers });
    assert.deepEqual([got[':authority'], got[':path'], got.connection], ['example.test', '/a/../b', undefined]);
    assert.equal(Buffer.from(String(got['x-name']), 'latin1').toString(), 'é日');
    assert.deepEqual([error, text, response?.statusText, response?.httpVersion], [undefined, 'ok', 'Created', '2']);
    assert.deepEqual(
      response?.headers.slice(0, 2).map(({ value }) => value),
      ['a=1', 'b=2'],
    );
    assert.deepEqual([hops[0].interim[0].status, response?.trailers], [103, [{ name: 'x-sum', value: '1' }]]);
  });

  it('streams large bodies both ways, many on one connection', async () => {
    const origin = await serve((stream) => {
      stream.respond();
      stream.pipe(stream);
    });
    const content = randomBytes(3_000_000);
    const body = fileBody(rig.write('body', content));
    await rig.send(origin, { version, method: 'POST', body: 'first' });
    const results = await Promise.all([1, 2, 3].map(() => rig.send(origin, { version, method: 'POST', body })));
    assert.ok(results.every(({ bytes, error }) => !error && bytes.equals(content)));
    assert.equal(rig.connections, 1);
  });

  it('takes responses with no body, and large headers', async () => {
    const origin = await serve((stream, headers) =>
      stream.respond(
        {
          ':status': headers[':path']?.slice(1),
          'content-length': headers[':method'] === 'HEAD' ? 9 : 0,
          'x-big': 'x'.repeat(60_000),
        },
        { endStream: true },
      ),
    );
    for (const [method, status] of [
      ['HEAD', 200],
      ['GET', 204],
      ['GET', 304],
      ['POST', 200],
    ] as const) {
      const { response, error } = await rig.send(`${origin}/${status}`, { version, method });
      assert.deepEqual([error, response?.status], [undefined, status]);
    }
  });

  for (const [how, cut] of Object.entries<Answer>({
    'a reset': (stream) => stream.destroy(new Error('gone')),
    'a reset that claims no error': (stream) => stream.destroy(),
    'the end of the session': (stream) => stream.session?.destroy(),
    'a dropped connection': () => rig.sockets.forEach((socket) => socket.destroy()),
  })) {
    it(`sees that a body of unknown length is cut by ${how}`, async () => {
      let cutNow = () => {};
      const origin = await serve((stream, headers) => {
        stream.respond();
        stream.write('half');
        cutNow = () => cut(stream, headers);
      });
      const { text, message } = await rig.send(origin, {
        version,
        onResponse: ({ body }) => void until(() => body.size > 0).then(cutNow),
      });
      assert.equal(text, 'half');
      assert.match(message, /cut short/);
    });
  }

  it('times out one stream and keeps the connection', async () => {
    const origin = await serve((stream, headers) => headers[':path'] === '/' && ok(stream, headers));
    await rig.send(origin, { version });
    assert.match((await rig.send(`${origin}/hang`, { version, idleTimeoutMs: 50 })).message, /timed out/i);
    assert.deepEqual([(await rig.send(origin, { version })).text, rig.connections], ['ok', 1]);
  });

  it('resets a cancelled upload, so that the server does not take it for whole', async () => {
    const cancel = new AbortController();
    let code: number | undefined;
    const origin = await serve((stream) =>
      stream.once('data', () => cancel.abort()).on('close', () => (code = stream.rstCode)),
    );
    fs.truncateSync(rig.write('large', ''), 64_000_000);
    const sending = { version, method: 'PUT', body: fileBody(rig.path('large')), signal: cancel.signal } as const;
    assert.equal((await rig.send(origin, sending)).error?.kind, 'cancelled');
    await until(() => code !== undefined);
    assert.notEqual(code, http2.constants.NGHTTP2_NO_ERROR);
  });

  it('shows an answer that comes before the upload ends', async () => {
    const origin = await serve((stream) => {
      stream.respond({ ':status': 413 });
      stream.end('no');
    });
    fs.truncateSync(rig.write('large', ''), 64_000_000);
    const { text, error } = await rig.send(origin, { version, method: 'PUT', body: fileBody(rig.path('large')) });
    assert.deepEqual([error, text], [undefined, 'no']);
  });

  it('repeats a GET that a kept connection drops', async () => {
    let count = 0;
    const origin = await serve((stream, headers) => (++count === 2 ? stream.session?.destroy() : ok(stream, headers)));
    await rig.send(origin, { version });
    assert.deepEqual([(await rig.send(origin, { version })).text, count], ['ok', 3]);
  });

  it('refuses headers that HTTP/2 cannot carry', async () => {
    const { error } = await rig.send(await serve(ok), { version, headers: { TE: 'gzip' } });
    assert.equal(error?.kind, 'input');
  });

  it('says when a client certificate is wanted', async () => {
    const { server, authority } = certificates();
    const port = await rig.listen(http2.createSecureServer({ ...server, requestCert: true, ca: authority.cert }));
    const { message } = await rig.send(`https://localhost:${port}/`, {
      version: '2',
      tls: { caFiles: [authority.certFile] },
    });
    assert.match(message, /client certificate/);
  });

  it('uses HTTP/2 where it is offered, and otherwise says that it did not', async () => {
    const { server, authority } = certificates();
    const tls = { caFiles: [authority.certFile] };
    const secure2 = `https://localhost:${await rig.listen(http2.createSecureServer(server).on('stream', ok))}`;
    const secure1 = `https://localhost:${await rig.listen(https.createServer(server, rig.recording()))}`;
    for (const [origin, expected] of [
      [secure2, '2'],
      [await serve(ok), '2'],
      [secure1, '1.1'],
      [await rig.serve(), '1.1'],
    ]) {
      const { response, notes } = await rig.send(origin, { version: '2', tls });
      assert.deepEqual([response?.httpVersion, notes.length], [expected, expected === '2' ? 0 : 1]);
    }
    assert.equal(rig.seen.length, 2);
    assert.match((await rig.send(await rig.serve(), { version })).message, /does not speak HTTP\/2/);
  });
});
