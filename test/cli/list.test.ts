import assert from 'node:assert/strict';
import fs from 'node:fs';
import { onPosix, useCommand } from './support';

describe('reqline list', () => {
  const command = useCommand();
  const list = async (...paths: string[]) => JSON.parse((await command.reqline(['list', '--json', ...paths])).stdout);
  const filesOf = async (...paths: string[]) => (await list(...paths)).map(({ file }: { file: string }) => file);

  it('gives each request as written, and sends nothing', async () => {
    command.write({ 'a.http': '### Title\n# @name made\nPOST {{host}}/a\n  ?b=1\n\n{}\n\n###\n$BASE/b\n' });
    assert.deepEqual(await list('a.http'), [
      { file: 'a.http', line: 3, name: 'made', method: 'POST', url: '{{host}}/a?b=1' },
      { file: 'a.http', line: 9, name: null, method: 'GET', url: `${command.server.base}/b` },
    ]);
    assert.match(
      (await command.reqline(['list', 'a.http'])).stdout,
      /^a\.http:3 +POST +\{\{host\}\}\/a\?b=1 +# made\n/,
    );
    assert.deepEqual(command.server.urls(), []);
  });

  it('walks folders in a stable order, each file once', async () => {
    const found = ['.http', '2-b.rest', '10-a.http', 'a/z.HTTP', 'B.http', 'c.http'];
    const skipped = ['node_modules/x.http', '.git/x.http', 'a/.cache/x.http', '._c.http', 'notes.txt', 'notes.md'];
    command.write(Object.fromEntries([...found, ...skipped].map((name) => [name, 'GET /'])));
    assert.deepEqual(await filesOf('.', 'c.http'), found);
  });

  onPosix('follows a link to a file, but no link to a folder or to nothing', async () => {
    command.write({ 'a.http': 'GET /' });
    for (const [name, target] of Object.entries({ 'b.http': 'a.http', circle: '.', 'gone.http': 'none' }))
      fs.symlinkSync(target, command.folder.path(name));
    assert.deepEqual(await filesOf('.'), ['a.http', 'b.http']);
  });

  it('reads the fences of a Markdown file that is named', async () => {
    command.write({ 'api.md': 'GET some coffee\n\n```http\nDELETE /a\n```\n' });
    assert.deepEqual(await list('api.md'), [{ file: 'api.md', line: 4, name: null, method: 'DELETE', url: '/a' }]);
  });

  it('reports a file that it cannot read and lists the rest', async () => {
    command.write({ 'a.http': Buffer.from('GET /\n\ncaf\xe9', 'latin1'), 'b.http': 'GET /b', 'c.http': '' });
    const { status, stdout, stderr } = await command.reqline(['list', '.', '--json']);
    assert.equal(status, 2);
    assert.match(stderr, /^a\.http:3: .*UTF-8/);
    assert.equal(JSON.parse(stdout).length, 1);
  });
});
