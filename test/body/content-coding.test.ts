import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import zlib from 'node:zlib';
import { until, useRig } from '../transport/rig';

const CONTENT = Buffer.from(randomBytes(900_000).toString('hex'));
const { zstdCompressSync } = zlib as { zstdCompressSync?: (bytes: Buffer) => Buffer };
const brotli = (bytes: Buffer) =>
  zlib.brotliCompressSync(bytes, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 1 } });
const CODINGS: [string, string, (bytes: Buffer) => Buffer][] = [
  ['gzip', 'gzip', zlib.gzipSync],
  ['zlib deflate', 'deflate', zlib.deflateSync],
  ['raw deflate', 'deflate', zlib.deflateRawSync],
  ['Brotli', 'br', brotli],
  ['two codings', 'GZIP, identity, br', (bytes) => brotli(zlib.gzipSync(bytes))],
];
if (zstdCompressSync) CODINGS.push(['zstd', 'zstd', zstdCompressSync]);

describe('content codings', () => {
  const rig = useRig();
  const serve = (coding: string, body: Buffer | string) =>
    rig.serve((_, response) => response.writeHead(200, { 'Content-Encoding': coding }).end(body));

  it('advertises what it can decode', async () => {
    await rig.send(await rig.serve());
    assert.equal(rig.seen[0].headers['accept-encoding'], `gzip, deflate, br${zstdCompressSync ? ', zstd' : ''}`);
  });

  for (const [name, coding, encode] of CODINGS) {
    it(`decodes ${name}, and sees when it ends early`, async () => {
      const encoded = encode(CONTENT);
      const { bytes, response, error } = await rig.send(await serve(coding, encoded));
      assert.deepEqual([error, bytes.equals(CONTENT), response?.transferredBytes], [undefined, true, encoded.length]);
      for (const missing of [1, 100_000]) {
        assert.match((await rig.send(await serve(coding, encoded.subarray(0, -missing)))).message, /cut short/);
      }
    });
  }

  it('joins gzip members, ignores padding, and takes an empty body', async () => {
    const padded = Buffer.concat([zlib.gzipSync('a'), zlib.gzipSync('b'), Buffer.alloc(200_000)]);
    for (const [body, expected] of [
      [padded, 'ab'],
      ['', ''],
    ] as const) {
      const { text, error, notes } = await rig.send(await serve('gzip', body));
      assert.deepEqual([text, error, notes], [expected, undefined, []]);
    }
  });

  it('shows compressed events as they arrive', async () => {
    const gzip = zlib.createGzip({ flush: zlib.constants.Z_SYNC_FLUSH });
    const origin = await rig.serve((_, response) => gzip.pipe(response.writeHead(200, { 'Content-Encoding': 'gzip' })));
    gzip.write('one');
    const { text } = await rig.send(origin, {
      onResponse: ({ body }) => void until(() => body.size === 3).then(() => gzip.end('two')),
    });
    assert.equal(text, 'onetwo');
  });

  for (const coding of ['gzip', 'deflate', 'br', 'zstd', 'compress', 'gzip, gzip, gzip, gzip']) {
    it(`shows and saves raw a body that is not in ${coding} at all`, async () => {
      for (const body of ['{"plain": "text"}', 'ok', `not compressed ${CONTENT}`]) {
        const origin = await serve(coding, body);
        const { text, notes, error } = await rig.send(origin);
        assert.deepEqual([error, text === body], [undefined, true]);
        assert.match(notes.join(), /not decoded but kept raw/);
        await rig.save(origin, 'a');
        assert.ok(fs.readFileSync(rig.path('a'), 'utf8') === body);
      }
    });
  }

  it('shows raw a body that proves damaged on the way', async () => {
    const damaged = zlib.gzipSync(CONTENT).fill(0, 400_000, 400_100);
    const { bytes, notes, error, response } = await rig.send(await serve('gzip', damaged));
    assert.deepEqual([error, bytes.equals(damaged), response?.body.state], [undefined, true, 'whole']);
    assert.match(notes.join(), /kept raw: its gzip data is damaged/);
  });

  it('leaves a range of compressed data as it is', async () => {
    const range = zlib.gzipSync(CONTENT).subarray(0, 100);
    const headers = { 'Content-Encoding': 'gzip', 'Content-Range': 'bytes 0-99/5000' };
    const { bytes, error } = await rig.send(
      await rig.serve((_, response) => response.writeHead(206, headers).end(range)),
    );
    assert.deepEqual([error, bytes], [undefined, range]);
  });

  it('stops a body that expands past the limit', async function () {
    this.timeout(120_000);
    const member = zlib.gzipSync(Buffer.alloc(10_000_000));
    const { message, response } = await rig.send(await serve('gzip', Buffer.concat(Array(1000).fill(member))));
    assert.match(message, /Decoding was stopped.*256 MB or 500 times/);
    assert.ok(Number(response?.body.size) < 300_000_000);
  });

  it('stops an expansion that hides behind the end of another coding', async function () {
    this.timeout(120_000);
    const padding = zlib.gzipSync(Buffer.alloc(10_000_000));
    const body = Buffer.concat([zlib.gzipSync(zlib.deflateSync('a')), ...Array(1000).fill(padding)]);
    assert.match((await rig.send(await serve('deflate, gzip', body))).message, /Decoding was stopped/);
  });
});
