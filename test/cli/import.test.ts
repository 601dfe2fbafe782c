import assert from 'node:assert/strict';
import { fixture, postman } from '../convert/imports';
import { useCommand } from './support';

describe('reqline import', () => {
  const command = useCommand();

  it('lists what it wrote and what it could not convert, and the files run and check as they are', async () => {
    command.write({
      'shop.json': fixture('bookshop.postman_collection.json').replace('http://localhost:4100', '$BASE'),
    });
    const { status, stdout } = await command.reqline(['import', 'shop.json', '--out', 'api']);
    assert.equal(status, 0);
    assert.match(
      stdout,
      /^Imported 6 requests[^]*Created:\n {2}api.01-bookshop\.http\n[^]*Not converted:[^]*api.01-bookshop\.http:9: A test script/,
    );
    assert.equal((await command.reqline(['run', 'api'])).status, 0);
    assert.deepEqual(
      command.server.urls().map((url) => url.split(/[/?]/)[1]),
      ['sessions', 'books', 'books', 'covers', 'notice', 'graphql'],
    );
    assert.doesNotMatch((await command.reqline(['check', 'api'])).stdout, /: (error|warning):/);
  });

  it('imports YAML', async () => {
    command.write({ 'api.yaml': fixture('library.openapi.yaml') });
    assert.match(
      (await command.reqline(['import', 'api.yaml', '--out', '.'])).stdout,
      /^Imported 4 requests and 2 environments/,
    );
  });

  it("prints none of the export's control characters", async () => {
    command.write({
      'a.json': JSON.stringify(postman([{ request: { url: 'a.test', auth: { type: '\x1b[2J\nCreated:' } } }])),
    });
    const { stdout } = await command.reqline(['import', 'a.json', '--out', 'api']);
    assert.deepEqual([stdout.includes('\x1b'), stdout.match(/^Created:/gm)?.length], [false, 1]);
  });

  it('exits with 2 for bad usage or a bad file, and 3 when it cannot write', async () => {
    command.write({ 'bad.json': '{\n"item": [,', 'good.json': JSON.stringify(postman([{ request: 'a.test' }])) });
    const bad = await command.reqline(['import', 'bad.json', '--out', 'api']);
    assert.match(bad.stderr, /bad\.json:2.*not valid JSON/);
    const withoutFolder = await command.reqline(['import', 'good.json']);
    const intoFile = await command.reqline(['import', 'good.json', '--out', 'bad.json']);
    assert.deepEqual([bad.status, withoutFolder.status, intoFile.status], [2, 2, 3]);
  });
});
