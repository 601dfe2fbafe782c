// Cuts a response at every byte offset, in each framing, by a close and by a reset.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import http2 from 'node:http2';
import net from 'node:net';
import zlib from 'node:zlib';
import { type Sending, until, useRig } from '../transport/rig';

const CONTENT = Buffer.from('né 日本 😀 end');
const GZIP = zlib.gzipSync(CONTENT);
const BROTLI = zlib.brotliCompressSync(CONTENT);

const bytesOf = (...parts: (string | Buffer)[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const response = (headers: string, body: Buffer) => bytesOf(`HTTP/1.1 200 OK\r\n${headers}\r\n`, body);
const chunked = (body: Buffer, trailers = '') =>
  bytesOf(
    '3\r\n',
    body.subarray(0, 3),
    `\r\n${(body.length - 3).toString(16)}\r\n`,
    body.subarray(3),
    `\r\n0\r\n${trailers}\r\n`,
  );

const FRAMINGS = {
  'a length': response(`Content-Length: ${CONTENT.length}\r\n`, CONTENT),
  'chunks and trailers, after a 1xx': bytesOf(
    'HTTP/1.1 100 C\r\n\r\n',
    response('Transfer-Encoding: chunked\r\n', chunked(CONTENT, 'A: 1\r\n')),
  ),
  'gzip in chunks': response('Content-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n', chunked(GZIP)),
  'gzip until the close': response('Content-Encoding: gzip\r\n', GZIP),
  'Brotli until the close': response('Content-Encoding: br\r\n', BROTLI),
};

describe('a response cut at every offset', function () {
  this.timeout(120_000);
  const rig = useRig();
  const spoolFiles = () => rig.files().filter((name) => name !== 'target');

  beforeEach(() => {
    const before = { ...process.env };
    rig.afterTest(() =>
      ['TMPDIR', 'TEMP'].map((name) => (before[name] ? (process.env[name] = before[name]) : delete process.env[name])),
    );
    process.env.TMPDIR = process.env.TEMP = rig.folder;
  });

  /** Sends once to be shown and once to be saved. Only the whole response may succeed. */
  async function check(url: string, isWhole: boolean, where: string, sending: Sending = {}) {
    const states: string[] = [];
    const shown = await rig.send(url, {
      ...sending,
      onResponse: ({ body }) => {
        body.toFile().catch(() => undefined);
        body.onChange(() => body.state !== 'arriving' && states.push(body.state));
      },
    });
    assert.equal(shown.error?.kind, isWhole ? undefined : 'transfer', where);
    assert.deepEqual(states, shown.response ? [isWhole ? 'whole' : 'partial'] : [], where);
    assert.deepEqual(shown.bytes, isWhole ? CONTENT : CONTENT.subarray(0, shown.bytes.length), where);

    rig.write('target', 'old');
    const saved = await rig.save(url, 'target', { method: 'POST', ...sending });
    assert.equal(saved.error?.kind, isWhole ? undefined : 'transfer', where);
    assert.equal(fs.readFileSync(rig.path('target'), 'utf8'), isWhole ? CONTENT.toString() : 'old', where);
  }

  const nothingLeaks = () => until(() => rig.sockets.size === 0 && spoolFiles().length === 0);

  for (const [framing, wire] of Object.entries(FRAMINGS)) {
    it(`fails exactly when it is incomplete: ${framing}`, async () => {
      let cut = (socket: net.Socket): unknown => socket;
      const origin = await rig.serveRaw((socket) => cut(socket));
      for (let offset = 0; offset <= wire.length; offset++) {
        const isWhole = offset === wire.length;
        cut = (socket) => socket.end(wire.subarray(0, offset));
        await check(origin, isWhole, `closed at ${offset}`, { headers: { Connection: 'close' } });
        cut = (socket) => socket.write(wire.subarray(0, offset), () => socket.resetAndDestroy());
        if (!isWhole) await check(origin, false, `reset at ${offset}`);
      }
      await nothingLeaks();
    });
  }

  it('fails on a reset even where only the close ends the body', async () => {
    const origin = await rig.serveRaw((socket) => socket.write(response('', CONTENT)));
    const reset = () => rig.sockets.forEach((socket) => socket.resetAndDestroy());
    const { message } = await rig.send(origin, { onResponse: reset });
    assert.match(message, /cut short/);
  });

  it('fails exactly when it is incomplete: HTTP/2', async () => {
    const server = http2.createServer().on('stream', (stream) => {
      stream.on('error', () => undefined).respond({}, { sendDate: false } as http2.ServerStreamResponseOptions);
      stream.end(CONTENT);
    });
    const port = await rig.listen(server);
    let allowance = Infinity;
    let length = 0;
    const relay = net.createServer((client) => {
      const upstream = net.connect(port, '127.0.0.1').on('error', () => undefined);
      let passed = 0;
      client.setNoDelay().on('close', () => upstream.destroy());
      client.on('data', (chunk) => upstream.write(chunk));
      upstream.setNoDelay().on('data', (chunk) => {
        if (client.writableEnded) return;
        client.write(chunk.subarray(0, allowance - passed));
        passed += chunk.length;
        length = Math.max(length, passed);
        if (passed >= allowance) client.end();
      });
    });
    const url = `http://127.0.0.1:${await rig.listen(relay)}`;
    const sending = { version: '2-prior-knowledge' } as const;
    assert.deepEqual((await rig.send(url, sending)).bytes, CONTENT);
    rig.transport.close();
    await nothingLeaks();
    const whole = length;
    for (allowance = 0; allowance < whole; allowance++) await check(url, false, `closed at ${allowance}`, sending);
    await nothingLeaks();
  });

  it('resumes to the exact bytes from every offset of the body', async () => {
    let offset = 0;
    const origin = await rig.serve(({ headers }, answer) => {
      const start = Number(/\d+/.exec(headers.range ?? '')?.[0] ?? 0);
      const range = { 'Content-Range': `bytes ${start}-${CONTENT.length - 1}/${CONTENT.length}` };
      answer.writeHead(start ? 206 : 200, {
        ETag: '"1"',
        'Content-Length': CONTENT.length - start,
        ...(start && range),
      });
      if (start) answer.end(CONTENT.subarray(start));
      else answer.write(CONTENT.subarray(0, offset), () => answer.socket?.end());
    });
    for (offset = 1; offset < CONTENT.length; offset++) {
      const { error } = await rig.save(origin, 'target');
      assert.deepEqual([error, rig.seen.at(-1)?.headers.range], [undefined, `bytes=${offset}-`]);
      assert.deepEqual([fs.readFileSync(rig.path('target')), rig.files()], [CONTENT, ['target']]);
    }
  });
});
