import assert from 'node:assert/strict';
import { useCommand } from './support';

describe('the command, among documents', () => {
  const command = useCommand();
  const check = async (...args: string[]) => {
    const { status, stdout, stderr } = await command.reqline(['check', ...args]);
    return { status, lines: (stdout + stderr).split('\n').filter(Boolean) };
  };

  it('passes over reStructuredText, but not over a request file with a mistake', async () => {
    const guide = 'Guide\n=====\n\nWords, as in::\n\n  DELETE $BASE/example\n';
    command.write({ 'api/guide.rest': guide, 'api/a.rest': 'GET $BASE/a', 'docs/guide.rest': guide });
    assert.deepEqual(await check('api', 'docs/guide.rest'), { status: 0, lines: [] });
    assert.equal((await command.reqline(['run', '.'])).status, 0);
    assert.deepEqual(command.server.urls(), ['/a']);
    assert.match((await check('docs')).lines[0], /no request files: its \.rest files are reStructuredText/);
    command.write({ 'api/a.rest': 'Users\n=====\n\nGte $BASE/a' });
    assert.match((await check('api')).lines[0], /^api\/a\.rest:1:1: error: This is not a request/);
  });

  it('sends a fence in a Markdown list without its indentation', async () => {
    command.write({ 'a.md': '1. Send:\n\n   ```http\n   PUT $BASE/a\n   X-One: 1\n\n   a:\n     b: 1\n   ```\n' });
    assert.equal((await command.reqline(['run', 'a.md'])).status, 0);
    assert.deepEqual([command.server.last().headers['x-one'], command.server.last().body], ['1', 'a:\n  b: 1']);
  });
});
