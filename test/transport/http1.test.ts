import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { bodyOf } from '../../src/prepare/request';
import type { Progress } from '../../src/transport/exchange';
import { fileBody, prepared, until, useRig } from './rig';

const OK = 'HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok';

describe('HTTP/1.1', () => {
  const rig = useRig();

  describe('requests', () => {
    it('keeps the case, order and repeats of headers, and records what went out', async () => {
      const origin = await rig.serve();
      const headers: [string, string][] = [
        ['x-B', '1'],
        ['X-a', '2'],
        ['x-B', '3'],
        ['7', ''],
      ];
      const { hops } = await rig.send(`${origin}/a/../b//%7e?q='x'`, { headers });
      assert.equal(rig.seen[0].url, "/a/../b//%7e?q='x'");
      assert.deepEqual(rig.seen[0].rawHeaders.slice(0, 10), ['Host', origin.slice(7), ...headers.flat()]);
      assert.deepEqual(
        hops[0].sent.headers.flatMap(({ name, value }) => [name, value]),
        rig.seen[0].rawHeaders,
      );
    });

    it('adds nothing that was typed', async () => {
      const headers = { 'accept-encoding': 'identity', HOST: 'example.test', connection: 'close' };
      await rig.send(await rig.serve(), { headers });
      assert.deepEqual(rig.seen[0].rawHeaders, Object.entries(headers).flat());
    });

    for (const extra of [{}, { Expect: '100-continue' }, { 'Transfer-Encoding': 'chunked' }]) {
      it(`sends header values as UTF-8 with ${JSON.stringify(extra)}`, async () => {
        const headers = { 'X-Name': 'é日本', 'Content-Disposition': 'attachment; filename="é日"', ...extra };
        const { error } = await rig.send(await rig.serve(), { method: 'POST', headers, body: 'ü' });
        const { headers: got, body } = rig.seen[0];
        assert.equal(error, undefined);
        assert.equal(Buffer.from(String(got['x-name']), 'latin1').toString(), 'é日本');
        assert.equal(
          Buffer.from(String(got['content-disposition']), 'latin1').toString(),
          headers['Content-Disposition'],
        );
        assert.equal(body.toString(), 'ü');
        assert.equal(got['content-length'], 'Transfer-Encoding' in extra ? undefined : '2');
      });
    }

    it('refuses a bad head before it connects', async () => {
      const origin = await rig.serve();
      const refusals = [
        [{ headers: { 'X-A': 'a\r\nX-B: 1' } }, /X-A holds a line break/],
        [{ headers: { 'X-A': 'a\0' } }, /control character/],
        [{ headers: { 'X A': 'a' } }, /not a valid header name/],
        [{ method: 'GET /' }, /not a valid method/],
        [{ headers: { 'Transfer-Encoding': 'gzip' } }, /must end with "chunked"/],
      ] as const;
      for (const [sending, reason] of refusals) {
        const { error, message } = await rig.send(origin, sending);
        assert.equal(error?.kind, 'input');
        assert.match(message, reason);
      }
      assert.match((await rig.send('ftp://127.0.0.1/')).message, /not a valid http or https URL/);
      assert.equal(rig.connections, 0);
    });

    it('frames a body on GET, and an absent one on POST', async () => {
      const origin = await rig.serve();
      await rig.send(origin, { body: 'query' });
      await rig.send(origin, { method: 'POST' });
      await rig.send(origin, { method: 'DELETE' });
      assert.deepEqual(
        rig.seen.map(({ headers }) => headers['content-length']),
        ['5', '0', undefined],
      );
    });

    it('sends OPTIONS * and the credentials in a URL', async () => {
      const origin = await rig.serve();
      await rig.send(`${origin.replace('//', '//ann:p%40ss@')}/*`, { method: 'OPTIONS' });
      assert.deepEqual([rig.seen[0].url, rig.seen[0].headers.authorization], ['*', `Basic ${btoa('ann:p@ss')}`]);
    });

    it('reaches a Unix socket or named pipe', async () => {
      const socketPath = process.platform === 'win32' ? `\\\\.\\pipe\\reqline-${process.pid}` : rig.path('s');
      await rig.listen(http.createServer(rig.recording()), { path: socketPath });
      assert.equal((await rig.send('http://docker/info', { socketPath })).text, 'ok');
      assert.match((await rig.send('http://docker/', { socketPath: `${socketPath}x` })).message, /no such socket/);
    });

    for (const host of ['127.0.0.1', '::1']) {
      it(`finds localhost on ${host}`, async function () {
        const port = await rig.listen(http.createServer(rig.recording()), { host }).catch(() => this.skip());
        const { hops } = await rig.send(`http://localhost:${port}/`);
        assert.ok(hops[0].remoteAddress?.includes(host));
      });
    }
  });

  describe('responses', () => {
    it('takes every status as a response', async () => {
      const origin = await rig.serve((request, response) => response.writeHead(Number(request.url?.slice(1))).end());
      for (const status of [200, 204, 304, 404, 500, 999]) {
        const { response, error } = await rig.send(`${origin}/${status}`);
        assert.deepEqual([response?.status, response?.body.state, error], [status, 'whole', undefined]);
      }
      assert.equal(rig.connections, 1);
    });

    it('expects no body after HEAD', async () => {
      const origin = await rig.serveRaw((socket) =>
        socket.write('HTTP/1.1 200 OK\r\nContent-Length: 9\r\nContent-Encoding: gzip\r\n\r\n'),
      );
      const { response, error, notes } = await rig.send(origin, { method: 'HEAD' });
      assert.deepEqual([response?.body.size, error, notes], [0, undefined, []]);
    });

    it('records 1xx responses, trailers, UTF-8 values and timings', async () => {
      const origin = await rig.serveRaw((socket) =>
        socket.write(
          'HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\nHTTP/1.1 200 Très bien\r\nX-n: 日本\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\nX-Sum: 1\r\n\r\n',
        ),
      );
      const { response, hops } = await rig.send(origin);
      assert.deepEqual(hops[0].interim, [
        { status: 103, statusText: 'Early Hints', headers: [{ name: 'Link', value: '</a>' }] },
      ]);
      assert.deepEqual([response?.statusText, response?.headers[0]], ['Très bien', { name: 'X-n', value: '日本' }]);
      assert.deepEqual(response?.trailers, [{ name: 'X-Sum', value: '1' }]);
      assert.deepEqual(Object.keys(hops[0].timings), ['start', 'wait', 'connect', 'download']);
    });

    it('takes large and many headers, up to the limit', async () => {
      let lines = `X-Big: ${'x'.repeat(300_000)}\r\n${'X-Many: 1\r\n'.repeat(3000)}`;
      const origin = await rig.serveRaw((socket) => socket.end(`HTTP/1.1 200 OK\r\n${lines}\r\nok`));
      assert.equal((await rig.send(origin)).response?.headers.length, 3001);
      lines = lines.repeat(4);
      assert.match((await rig.send(origin)).message, /exceed the limit of 1.0 MB/);
    });

    it('keeps a whole response that surplus bytes follow', async () => {
      const origin = await rig.serveRaw((socket) => socket.write(`${OK}surplus`));
      for (let round = 0; round < 2; round++) {
        const { text, error } = await rig.send(origin, { method: 'POST' });
        assert.deepEqual([text, error], ['ok', undefined]);
      }
    });

    it('reads a large body exactly, whether surplus bytes, a close or a cut ends it', async () => {
      const content = randomBytes(20_000_000);
      const wire = Buffer.concat([Buffer.from('HTTP/1.1 200 OK\r\nContent-Length: 20000000\r\n\r\n'), content]);
      const endings: [(socket: net.Socket) => unknown, number][] = [
        [(socket) => socket.write(wire), 0],
        [(socket) => socket.write(Buffer.concat([wire, Buffer.from('surplus')])), 0],
        [(socket) => socket.end(wire), 0],
        [(socket) => socket.end(wire.subarray(0, -1)), 1],
      ];
      for (const [answer, missing] of endings) {
        const { bytes, error } = await rig.send(await rig.serveRaw(answer));
        assert.equal(error?.name, missing ? 'CutShortError' : undefined);
        assert.ok(bytes.equals(content.subarray(0, content.length - missing)));
        await until(() => rig.sockets.size === 0);
      }
    });

    for (const framing of ['Content-Length: 64000000', 'Connection: close']) {
      it(`holds the server back for a slow reader, and does not call that silence (${framing})`, async () => {
        const origin = await rig.serveRaw((socket) => {
          socket.write(`HTTP/1.1 200 OK\r\n${framing}\r\n\r\n`);
          socket.end(Buffer.alloc(64_000_000));
        });
        const { body } = await rig.transport.send(...prepared(origin, { idleTimeoutMs: 500 }));
        await delay(700);
        assert.ok(body.received < 4_000_000);
        let size = 0;
        for await (const chunk of body) size += chunk.length;
        assert.equal(size, 64_000_000);
      });
    }

    it('settles on a 101 and on any answer to CONNECT, and closes the socket', async () => {
      let answer = '';
      const origin = await rig.serveRaw((socket) => socket.write(answer));
      for (const [method, status, more] of [
        ['GET', 101, 'Connection: Upgrade\r\nUpgrade: x\r\n'],
        ['GET', 101, ''],
        ['CONNECT', 200, ''],
        ['CONNECT', 403, 'Content-Length: 0\r\n'],
      ] as const) {
        answer = `HTTP/1.1 ${status} X\r\n${more}\r\n`;
        const { response, error } = await rig.send(origin, { method });
        assert.deepEqual([response?.status, error], [status, undefined]);
        await until(() => rig.sockets.size === 0);
      }
    });

    it('hands over an upgraded socket with the bytes that came with the head', async () => {
      const origin = await rig.serveRaw((socket) =>
        socket.write('HTTP/1.1 101 X\r\nConnection: Upgrade\r\nUpgrade: x\r\n\r\nfirst'),
      );
      const { upgraded } = await rig.send(origin, { keepUpgraded: true, idleTimeoutMs: 10_000 });
      rig.transport.close();
      assert.equal(String(await new Promise((resolve) => upgraded?.once('data', resolve))), 'first');
      assert.deepEqual([upgraded?.destroyed, upgraded?.timeout], [false, 0]);
      upgraded?.destroy();
    });

    it('shows a body while it arrives, with progress, and keeps it after a cancel', async () => {
      const origin = await rig.serve((_, response) => response.writeHead(200, { 'Content-Length': 10 }).write('half'));
      const cancel = new AbortController();
      const reports: Progress[] = [];
      let size = () => 0;
      const sending = rig.send(origin, {
        signal: cancel.signal,
        onResponse: ({ body }) => (size = () => body.size),
        onProgress: (progress) => reports.push(progress),
      });
      await until(() => size() === 4 && reports.at(-1)?.bytes === 4);
      cancel.abort();
      const { error, text, response } = await sending;
      assert.deepEqual([error?.kind, text, response?.body.state], ['cancelled', 'half', 'partial']);
      assert.deepEqual([reports[0].direction, reports[0].total], ['download', 10]);
      await until(() => rig.sockets.size === 0);
    });
  });

  describe('failures', () => {
    it('names the addresses tried when refused', async () => {
      const port = await rig.unusedPort();
      const { error, message } = await rig.send(`http://localhost:${port}/`);
      assert.equal(error?.kind, 'transfer');
      assert.match(
        message,
        new RegExp(`localhost:${port} \\(127.0.0.1, ::1\\).* refused.*Check that the server is running`),
      );
    });

    it('explains a reset, and an answer that is not HTTP', async () => {
      assert.match(
        (await rig.send(await rig.serveRaw((socket) => socket.resetAndDestroy()))).message,
        /127.0.0.1:\d+ was reset/,
      );
      assert.match(
        (await rig.send(await rig.serveRaw((socket) => socket.write('SSH-2.0\r\n')))).message,
        /not valid HTTP/,
      );
    });

    it('keeps the bytes before a malformed chunk', async () => {
      const origin = await rig.serveRaw((socket) =>
        socket.write('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\nzz\r\n'),
      );
      const { text, message } = await rig.send(origin);
      assert.equal(text, 'ok');
      assert.match(message, /malformed after 2 bytes/);
    });

    it('times out on silence before the head, in the body and in a handshake', async () => {
      const origin = await rig.serveRaw((socket, head) => head.includes('/body') && socket.write(OK.slice(0, -1)));
      assert.match((await rig.send(origin, { idleTimeoutMs: 100 })).message, /timed out/i);
      assert.match((await rig.send(`${origin}/body`, { idleTimeoutMs: 100 })).message, /timed out/i);
      const handshake = await rig.send(origin.replace('http', 'https'), { connectTimeoutMs: 50 });
      assert.match(handshake.message, /Connecting to 127.0.0.1:\d+ timed out after 50 ms/);
      await until(() => rig.sockets.size === 0);
    });

    it('sends nothing once cancelled, and cancels a handshake', async () => {
      const origin = await rig.serveRaw(() => cancel.abort());
      const cancel = new AbortController();
      assert.equal((await rig.send(origin, { signal: AbortSignal.abort() })).error?.kind, 'cancelled');
      assert.equal(rig.connections, 0);
      assert.equal(
        (await rig.send(origin.replace('http', 'https'), { signal: cancel.signal })).error?.kind,
        'cancelled',
      );
      await until(() => rig.sockets.size === 0);
    });
  });

  describe('keep-alive', () => {
    /** Answers the first request on each connection, and closes at the second. */
    async function forgetfulServer() {
      const requests: string[] = [];
      const used = new Set<net.Socket>();
      const origin = await rig.serveRaw((socket, head) => {
        requests.push(head.toString().split(' ')[0]);
        if (used.has(socket)) socket.destroy();
        else socket.write(OK);
        used.add(socket);
      });
      return { origin, requests };
    }

    it('reuses connections, and opens more for parallel requests', async () => {
      const origin = await rig.serve();
      const signal = new AbortController().signal;
      for (let round = 0; round < 3; round++) {
        const results = await Promise.all(Array.from({ length: 12 }, () => rig.send(origin, { signal })));
        assert.ok(results.every(({ text, hops }) => text === 'ok' && hops[0].reusedConnection === round > 0));
      }
      assert.equal(rig.connections, 12);
    });

    it('repeats an idempotent request once on a stale connection', async () => {
      const { origin, requests } = await forgetfulServer();
      await rig.send(origin);
      const { text, hops } = await rig.send(origin, { method: 'PUT' });
      assert.deepEqual([text, hops.length, requests], ['ok', 1, ['GET', 'PUT', 'PUT']]);
    });

    it('closes an idle connection before the time that the server announces', async () => {
      const origin = await rig.serveRaw((socket) => socket.write(OK.replace('\r\n', '\r\nKeep-Alive: timeout=2\r\n')));
      assert.equal((await rig.send(origin)).text, 'ok');
      await until(() => rig.sockets.size === 0);
    });

    it('never repeats a POST', async () => {
      const { origin, requests } = await forgetfulServer();
      await rig.send(origin);
      const { message, error } = await rig.send(origin, { method: 'POST' });
      assert.match(message, /may have acted on the POST/);
      assert.deepEqual([error?.remedies, requests], [[{ kind: 'sendAgain' }], ['GET', 'POST']]);
    });

    it('sends no POST into a connection that the server closes after each response without saying so', async () => {
      const origin = await rig.serveRaw((socket) => socket.write(OK, () => setTimeout(() => socket.destroy(), 1)));
      for (let round = 0; round < 5; round++) assert.equal((await rig.send(origin, { method: 'POST' })).text, 'ok');
    });

    it('drops an idle connection that the server closes or writes to', async () => {
      const origin = await rig.serveRaw((socket) => socket.write(OK));
      for (const disturb of [
        (socket: net.Socket) => socket.end(),
        (socket: net.Socket) => socket.write('HTTP/1.1 408 X\r\n\r\n'),
      ]) {
        assert.equal((await rig.send(origin, { method: 'POST' })).text, 'ok');
        rig.sockets.forEach(disturb);
        await until(() => rig.sockets.size === 0);
      }
    });
  });

  describe('uploads', () => {
    const large = () => {
      const file = rig.write('large', '');
      fs.truncateSync(file, 64_000_000);
      return file;
    };

    it('streams files between bytes, exactly', async () => {
      const content = randomBytes(1_300_000);
      const parts = [
        { bytes: Buffer.from('a') },
        ...fileBody(rig.write('f', content)).parts,
        ...fileBody(rig.write('e', '')).parts,
        { bytes: content },
      ];
      await rig.send(await rig.serve(), { method: 'POST', body: bodyOf(parts) });
      assert.ok(rig.seen[0].body.equals(Buffer.concat([Buffer.from('a'), content, content])));
    });

    it('holds the body back when the server declines the expectation', async () => {
      let received = '';
      const origin = await rig.serveRaw((socket, chunk) => {
        received += chunk;
        socket.write('HTTP/1.1 413 No\r\nContent-Length: 0\r\n\r\n');
      });
      const { response } = await rig.send(origin, {
        method: 'PUT',
        headers: { Expect: '100-continue' },
        body: 'payload',
      });
      await until(() => rig.sockets.size === 0);
      assert.equal(response?.status, 413);
      assert.doesNotMatch(received, /payload/);
    });

    it('sends the body to a server that ignores the expectation', async () => {
      const origin = await rig.serveRaw((socket, chunk) => chunk.includes('payload') && socket.write(OK));
      assert.equal(
        (await rig.send(origin, { method: 'PUT', headers: { Expect: '100-continue' }, body: 'payload' })).text,
        'ok',
      );
    });

    for (const manner of ['closes', 'stops reading']) {
      it(`shows the answer of a server that rejects an upload and ${manner}`, async () => {
        const body = fileBody(large());
        const origin = await rig.serveRaw((socket) => {
          socket.pause().write('HTTP/1.1 413 Too large\r\nContent-Length: 2\r\n\r\nno');
          if (manner === 'closes') socket.destroy();
        });
        for (let round = 0; round < 10; round++) {
          const { response, text, error, notes } = await rig.send(origin, { method: 'POST', body });
          assert.deepEqual([error, response?.status, text], [undefined, 413, 'no']);
          assert.match(notes.join(), /answered before the upload had ended/);
        }
      });
    }

    it('finishes an upload that the server accepts early', async () => {
      let received = 0;
      const origin = await rig.serveRaw((socket, chunk) => {
        if (received === 0) socket.write(OK);
        received += chunk.length;
      });
      const { text, notes } = await rig.send(origin, { method: 'POST', body: fileBody(large()) });
      assert.deepEqual([text, notes], ['ok', []]);
      await until(() => received > 64_000_000);
    });

    it('fails when the server closes in the middle without an answer', async () => {
      const origin = await rig.serveRaw((socket) => socket.destroy());
      assert.match((await rig.send(origin, { method: 'POST', body: fileBody(large()) })).message, /reset or closed/);
    });

    for (const size of [1000, 65_000_000]) {
      it(`fails when the file changes to ${size} bytes on the way`, async () => {
        const file = large();
        const server = http.createServer(rig.recording()).on('request', () => fs.truncateSync(file, size));
        const { message } = await rig.send(`http://127.0.0.1:${await rig.listen(server)}`, {
          method: 'PUT',
          body: fileBody(file),
        });
        assert.match(message, /large was stopped: the file changed/);
        await until(() => rig.sockets.size === 0);
        assert.equal(rig.seen.length, 0);
      });
    }

    it('reports progress, and can be cancelled', async () => {
      const cancel = new AbortController();
      const reports: Progress[] = [];
      const onProgress = (progress: Progress) => reports.push(progress) && cancel.abort();
      const origin = await rig.serveRaw((socket) => socket.pause());
      const { error } = await rig.send(origin, {
        method: 'PUT',
        body: fileBody(large()),
        signal: cancel.signal,
        onProgress,
      });
      assert.deepEqual([error?.kind, reports[0].direction, reports[0].total], ['cancelled', 'upload', 64_000_000]);
    });
  });
});
