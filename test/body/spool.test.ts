import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ownerTag } from '../../src/body/file-owner';
import { Spool } from '../../src/body/spool';
import { until, useRig } from '../transport/rig';

describe('Spool', () => {
  const rig = useRig();

  for (const size of [0, 1000, 9_000_000]) {
    it(`gives ${size} bytes to a reader that follows the writer`, async () => {
      const content = randomBytes(size);
      const spool = new Spool();
      const followed = buffer(spool.chunks());
      for (let at = 0; at < size; at += 70_001) await spool.write(content.subarray(at, at + 70_001));
      await spool.end();
      assert.deepEqual([spool.state, spool.size, (await followed).equals(content)], ['whole', size, true]);
      assert.deepEqual(await spool.read(size - 5, size + 5), content.subarray(Math.max(0, size - 5)));
      spool.release();
    });
  }

  it('keeps the order of writes that are not awaited, across the move to a file', async () => {
    const chunks = Array.from({ length: 40 }, () => randomBytes(100_000));
    const spool = new Spool();
    for (const chunk of chunks) void spool.write(chunk);
    await spool.end();
    assert.ok(fs.readFileSync(await spool.toFile()).equals(Buffer.concat(chunks)));
    spool.release();
  });

  it('keeps a private file that grows with the body, until the last release', async () => {
    const spool = new Spool();
    await spool.write(Buffer.from('one'));
    const file = await spool.toFile();
    await spool.write(Buffer.from('two'));
    await spool.abort();
    const release = spool.hold();
    spool.release();
    spool.release();
    assert.deepEqual([spool.state, fs.readFileSync(file, 'utf8')], ['partial', 'onetwo']);
    if (process.platform !== 'win32') assert.equal(fs.statSync(file).mode & 0o777, 0o600);
    release();
    assert.equal(fs.existsSync(file), false);
  });

  it('never deletes a file that is not its own, and tells when that has shrunk', async () => {
    const spool = Spool.ofFile(rig.write('a', 'abc'), 3);
    assert.equal(`${await buffer(spool.chunks())}`, 'abc');
    rig.write('a', 'a');
    await assert.rejects(spool.read(0, 3), /has been shortened/);
    spool.release();
    assert.deepEqual(rig.files(), ['a']);
  });

  it('hands out copies', async () => {
    const spool = Spool.ofBytes(Buffer.from('abc'));
    (await spool.read(0, 3)).fill(0);
    assert.equal(`${await spool.read(0, 3)}`, 'abc');
  });

  it('knows when each byte arrived', async () => {
    const spool = new Spool();
    await spool.write(Buffer.from('ab'));
    const between = Date.now();
    await until(() => Date.now() > between);
    await spool.write(Buffer.from('c'));
    assert.deepEqual(
      [0, 1, 2].map((offset) => Number(spool.arrivalTime(offset)) > between),
      [false, false, true],
    );
    assert.equal(spool.arrivalTime(3), undefined);
  });

  it('stops a waiting reader that is cancelled', async () => {
    const cancel = new AbortController();
    const reading = buffer(new Spool().chunks(cancel.signal));
    cancel.abort();
    await assert.rejects(reading, { name: 'CancelledError' });
  });

  it('sweeps the files of dead processes only', async () => {
    const deadOwner = ownerTag().replace(/\d+$/, String(spawnSync(process.execPath, ['-v']).pid));
    rig.useOwnTemporaryFolder();
    const files = [deadOwner, ownerTag()].map((owner) => path.join(os.tmpdir(), `reqline-${owner}-x.body`));
    for (const file of files) fs.writeFileSync(file, '');
    const spool = new Spool();
    await spool.toFile();
    spool.release();
    assert.deepEqual(files.map(fs.existsSync), [false, true]);
  });
});
