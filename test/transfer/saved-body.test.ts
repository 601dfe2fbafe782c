import assert from 'node:assert/strict';
import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { COPY_LIMIT, savedBody } from '../../src/body/saved-body';
import { Spool } from '../../src/body/spool';
import { BodyFile } from '../../src/view/body-file';
import { transfer } from '../../src/transfer/transfer';
import { prepared, until, useRig } from '../transport/rig';

const CHANGED = /has been changed or removed since it was saved/;
const onLinux = process.platform === 'linux' ? it : it.skip;
const openFiles = () => fs.readdirSync('/proc/self/fd').length;

describe('a saved response', () => {
  const rig = useRig();
  const changes = {
    replaced: (file: string, size: number) => fs.renameSync(rig.write('other', Buffer.alloc(size, 'b')), file),
    deleted: (file: string) => fs.rmSync(file),
    edited(file: string) {
      fs.writeFileSync(file, 'b', { flag: 'r+' });
      fs.utimesSync(file, 1, 1);
    },
    emptied: (file: string) => fs.truncateSync(file),
  };

  async function saved(size: number) {
    const content = Buffer.alloc(size, 'a');
    const origin = await rig.serve((_, response) => response.end(content));
    const save = { path: rig.path('a'), isFolder: false, overwrite: true };
    const { response, release } = await transfer(rig.transport, ...prepared(origin, { save }));
    rig.afterTest(release);
    return { body: response!.body, content, release, file: save.path };
  }

  for (const size of [1000, 1_200_000, COPY_LIMIT + 1]) {
    for (const [how, change] of Object.entries(changes)) {
      const isLost = size > COPY_LIMIT && (how === 'edited' || how === 'emptied' || process.platform === 'win32');

      it(`of ${size} bytes ${isLost ? 'gives an error' : 'stays the same'} when its file is ${how}`, async () => {
        const { body, content, file } = await saved(size);
        change(file, size);
        if (isLost) {
          await assert.rejects(body.read(0, 10), CHANGED);
          await assert.rejects(body.toFile(), CHANGED);
        } else {
          assert.ok((await buffer(body.chunks())).equals(content));
          assert.ok(fs.readFileSync(await body.toFile()).equals(content));
          assert.equal(body.stamp, undefined);
        }
      });
    }
  }

  it('is not copied if it is large, and a viewer notices an edit', async () => {
    const temporary = rig.useOwnTemporaryFolder();
    const { body, file } = await saved(COPY_LIMIT + 1);
    const viewed = new BodyFile(await body.toFile(), body.stamp);
    rig.afterTest(() => viewed.close());
    viewed.read(Buffer.alloc(10), 0);
    assert.deepEqual(fs.readdirSync(temporary), []);
    changes.edited(file);
    assert.throws(() => viewed.read(Buffer.alloc(10), 0), CHANGED);
  });

  it('leaves no copy behind', async () => {
    const temporary = rig.useOwnTemporaryFolder();
    const { release } = await saved(1_200_000);
    assert.equal(fs.readdirSync(temporary).length, 1);
    release();
    assert.deepEqual(fs.readdirSync(temporary), []);
  });

  it('is still saved and readable when the temporary folder is of no use', async () => {
    fs.rmdirSync(rig.useOwnTemporaryFolder());
    const { body, content, file } = await saved(1_200_000);
    assert.ok(fs.readFileSync(file).equals(content) && (await buffer(body.chunks())).equals(content));
  });

  it('from an earlier day gives an error once its file is replaced', async () => {
    const file = rig.write('a', 'abc');
    fs.utimesSync(file, 1, 1);
    const body = savedBody(file, fs.statSync(file));
    assert.equal(`${await body.read(0, 3)}`, 'abc');
    changes.replaced(file, 3);
    await assert.rejects(body.read(0, 3), CHANGED);
  });

  onLinux('keeps no file open, like any finished body', async () => {
    const before = openFiles();
    for (let count = 0; count < 30; count++) {
      const [early, late] = [new Spool(), Spool.ofBytes(Buffer.from('x'))];
      await Promise.all([early.toFile(), late.toFile()]);
      await early.end();
      rig.afterTest(() => [early.release(), late.release()]);
    }
    await until(() => openFiles() <= before);
  });
});
