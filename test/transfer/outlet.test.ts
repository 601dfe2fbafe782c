import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import zlib from 'node:zlib';
import type { Outlet } from '../../src/transfer/options';
import { transfer } from '../../src/transfer/transfer';
import { prepared, type Sending, useRig } from '../transport/rig';

describe('a body that goes to an outlet', () => {
  const rig = useRig();
  const CONTENT = randomBytes(5_000_000);
  const GZIP = { 'Content-Encoding': 'gzip' };
  const serve = (bytes: Buffer, headers = {}) =>
    rig.serve((_, response) => response.writeHead(200, headers).end(bytes));

  async function pipe(origin: string, outlet: Partial<Outlet> = {}, sending: Sending = {}) {
    const chunks: Buffer[] = [];
    const write = async (chunk: Buffer) => void chunks.push(chunk);
    const outletFor = () => ({ needsCopy: false, mayWait: false, write, ...outlet });
    const { response, error, release } = await transfer(rig.transport, ...prepared(origin, { ...sending, outletFor }));
    rig.afterTest(release);
    return { body: response!.body, error, piped: Buffer.concat(chunks) };
  }

  it('needs no temporary folder, also compressed or with a hash to check', async () => {
    fs.rmdirSync(rig.useOwnTemporaryFolder());
    const sha256 = createHash('sha256').update(CONTENT).digest('hex');
    for (const origin of [await serve(CONTENT), await serve(zlib.gzipSync(CONTENT), GZIP)]) {
      const { body, error, piped } = await pipe(origin, { mayWait: true }, { sha256 });
      assert.deepEqual(
        [error, piped.equals(CONTENT), body.size, body.state],
        [undefined, true, CONTENT.length, 'whole'],
      );
      assert.deepEqual(await body.read(0, 100), CONTENT.subarray(0, 100));
      await assert.rejects(body.read(0, body.size), /was piped/);
      assert.equal((await pipe(origin, {}, { sha256: '0'.repeat(64) })).error?.name, 'ChecksumError');
    }
  });

  it('is kept whole if a copy is needed', async () => {
    const { body, piped } = await pipe(await serve(CONTENT), { needsCopy: true });
    assert.ok(piped.equals(CONTENT) && (await body.read(0, body.size)).equals(CONTENT));
  });

  it('holds the server back while the outlet is busy, which is no timeout', async () => {
    let isServed = false;
    let wasServedEarly: boolean | undefined;
    const origin = await rig.serve((_, response) => response.end(Buffer.alloc(80_000_000), () => (isServed = true)));
    const write = async () => void (wasServedEarly ??= await delay(1200).then(() => isServed));
    const { error, body } = await pipe(origin, { write }, { idleTimeoutMs: 1000 });
    assert.deepEqual([error, wasServedEarly, body.size], [undefined, false, 80_000_000]);
  });

  it('is retried only while none of it has gone out', async () => {
    const origin = await rig.serve((_, response) => {
      response.flushHeaders();
      response.write(rig.seen.length > 1 ? 'half' : '', () => response.socket?.end());
    });
    const { error, piped } = await pipe(origin, {}, { retries: 5 });
    assert.deepEqual([error?.name, `${piped}`, rig.seen.length], ['CutShortError', 'half', 2]);
  });

  it('is kept raw if damage shows before any of it went out, and otherwise fails', async () => {
    const damaged = (bytes: Buffer) => {
      const packed = zlib.gzipSync(bytes);
      packed[packed.length - 6] ^= 1;
      return packed;
    };
    const small = damaged(CONTENT.subarray(0, 300_000));
    const early = await pipe(await serve(small, GZIP), { mayWait: true });
    assert.deepEqual([early.error, early.piped.length, early.body.size], [undefined, 0, small.length]);
    const late = await pipe(await serve(damaged(CONTENT), GZIP), { mayWait: true });
    assert.match(`${late.error?.message}`, /not whole: its gzip data is damaged/);
  });
});
