import assert from 'node:assert/strict';
import { useCommand } from './support';

describe('reqline check', () => {
  const command = useCommand();
  const check = async (...args: string[]) => {
    const { status, stdout, stderr } = await command.reqline(['check', ...args]);
    return { status, lines: (stdout + stderr).split('\n').filter(Boolean) };
  };

  it('prints each problem with its place, fails on an error, and sends nothing', async () => {
    command.write({ 'api/a.http': 'GET $BASE/\n\n###\nPOST $BASE/\nA: {{id}}\n\n{}', 'api/b.http': 'GET $BASE/' });
    const { status, lines } = await check('api');
    assert.equal(status, 2);
    assert.match(lines[0], /^api\/a\.http:5:6: error: The variable id is not defined\./);
    assert.match(lines[1], /^api\/a\.http:7:1: warning: This JSON is sent without a Content-Type/);
    assert.equal(lines.length, 2);
    assert.deepEqual(command.server.urls(), []);
    assert.deepEqual(await check('api/a.http', '--var', 'id=1'), { status: 0, lines: [lines[1]] });
  });

  it('checks in the environment that is named', async () => {
    command.write({ 'a.http': 'GET $BASE/{{id}}', 'http-client.env.json': '{"dev": {"id": 1}, "prod": {}}' });
    assert.deepEqual(await check('a.http'), { status: 0, lines: [] });
    assert.match((await check('a.http', '--env', 'prod')).lines[0], /error: .* It is defined in: dev\.$/);
    assert.match((await check('a.http', '--env', 'nope')).lines[0], /The environment nope is not defined/);
  });

  it('knows the scripts of files that were not named', async () => {
    command.write({
      'pets/a.http': 'GET $BASE/{{t}}',
      'auth/b.http': 'GET $BASE/\n\n> {% client.global.set("t", 1) %}',
    });
    assert.deepEqual(await check('pets/a.http'), { status: 0, lines: [] });
  });

  it('reports a broken environment file once, and an unreadable file, at their own lines', async () => {
    const latin1 = Buffer.from('GET a.b\n\n\xe9', 'latin1');
    command.write({
      'a.http': 'GET a.b',
      'b.http': 'GET a.b',
      'c.http': latin1,
      'http-client.env.json': '{\n"dev" {}}',
    });
    const { status, lines } = await check('.');
    assert.deepEqual(
      [status, ...lines.map((line) => line.split(' ')[0])],
      [2, 'http-client.env.json:2:7:', 'c.http:3:1:'],
    );
  });

  it('prints no control character of a file', async () => {
    command.write({ 'a.http': 'GET $BASE/{{a\x1b[2J}}' });
    assert.match((await check('a.http')).lines[0], /variable a\\u001b\[2J is not/);
  });
});
