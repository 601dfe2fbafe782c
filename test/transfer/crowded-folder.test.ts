import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { FolderListings } from '../../src/body/folder-listings';
import { freeNumberedPath } from '../../src/transfer/numbered-name';
import { useRig } from '../transport/rig';

describe('saving into a folder of many files', () => {
  const rig = useRig();
  const fill = (count: number) => Array.from({ length: count }, (_, index) => rig.write(`a-${index + 1}.txt`, ''));

  it('reads a bounded number of names for each save', async () => {
    let namesRead = 0;
    const listings = new FolderListings(async (_, names) => void (namesRead += names.length));
    for (let count = 0; count < 1000; count++) {
      await listings.recent(rig.folder);
      rig.write(`${count}`, '');
    }
    assert.ok(namesRead > 0 && namesRead < 10_000, `${namesRead}`);
  });

  it('takes the next number, and fills an early gap', async () => {
    for (const count of [0, 1, 7, 8, 9, 16, 17, 300]) {
      fill(count);
      assert.equal(await freeNumberedPath(rig.folder, 'a.txt'), rig.path(`a-${count + 1}.txt`));
    }
    fs.rmSync(rig.path('a-3.txt'));
    assert.equal(await freeNumberedPath(rig.folder, 'a.txt'), rig.path('a-3.txt'));
  });

  it('gives each of many saves at once a name of its own', async () => {
    const origin = await rig.serve((request, response) => response.end(request.url));
    const saves = Array.from({ length: 40 }, (_, index) =>
      rig.save(`${origin}/${index}`, 'a.txt', { overwrite: false }),
    );
    for (const [index, { response }] of (await Promise.all(saves)).entries())
      assert.equal(fs.readFileSync(response!.saved!.path, 'utf8'), `/${index}`);
    assert.equal(rig.files().length, 40);
  });

  it('resumes a part that was set aside since the folder was listed', async () => {
    fill(200);
    const origin = await rig.serve(({ headers }, response) => {
      if (headers.range) response.writeHead(206, { ETag: '"1"', 'Content-Range': 'bytes 3-5/6' }).end('def');
      else response.writeHead(200, { ETag: '"1"', 'Content-Length': 6 }).write('abc');
    });
    assert.equal((await rig.save(origin, 'b', { idleTimeoutMs: 300 })).error?.name, 'TimeoutError');
    const { text, response } = await rig.save(origin, 'b', { idleTimeoutMs: 5000 });
    assert.deepEqual([text, path.basename(response!.saved!.path), rig.files().length], ['abcdef', 'b', 201]);
  });
});
