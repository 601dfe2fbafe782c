import assert from 'node:assert/strict';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { Readable } from 'node:stream';
import { saveAtomically } from '../../src/transfer/save-file';
import { useRig } from '../transport/rig';

describe('saveAtomically', () => {
  const rig = useRig();
  const save = (
    name: string,
    overwrite: boolean,
    chunks: AsyncIterable<Buffer> = Readable.from([Buffer.from('new')]),
    signal?: AbortSignal,
  ) => saveAtomically({ path: rig.path(name), isFolder: false, overwrite }, chunks, signal);

  it('numbers a name that is taken, before its extension', async () => {
    for (const [name, next] of [
      ['a.tar.gz', 'a-1.tar.gz'],
      ['v1.2.json', 'v1.2-1.json'],
      ['.env', '.env-1'],
      ['plain', 'plain-1'],
    ]) {
      rig.write(name, 'old');
      assert.equal(path.basename((await save(name, false)).path), next);
    }
  });

  it('leaves the target as it was when the source fails or the save is cancelled', async () => {
    rig.write('a', 'old');
    async function* failing() {
      yield Buffer.from('half');
      throw new Error('the source is gone');
    }
    await assert.rejects(save('a', true, failing()), /Could not save .*the source is gone/);
    await assert.rejects(save('a', true, undefined, AbortSignal.abort()), { name: 'CancelledError' });
    assert.deepEqual([fs.readFileSync(rig.path('a'), 'utf8'), rig.files()], ['old', ['a']]);
  });

  it('writes through a link, keeps permissions, and replaces nothing but a file', async function () {
    if (process.platform === 'win32') this.skip();
    fs.chmodSync(rig.write('real', 'old'), 0o760);
    fs.symlinkSync('real', rig.path('link'));
    await save('link', true);
    assert.deepEqual(
      [fs.readFileSync(rig.path('real'), 'utf8'), fs.statSync(rig.path('real')).mode & 0o777],
      ['new', 0o760],
    );
    await rig.listen(net.createServer(), { path: rig.path('socket') });
    await assert.rejects(save('socket', true), /not a regular file/);
  });
});
