import assert from 'node:assert/strict';
import { useCommand } from './support';

describe("the command's surroundings", () => {
  const command = useCommand();
  const { server } = command;

  it('reads flat and nested settings from the nearest project upward, with exact numbers', async () => {
    command.write({
      '.vscode/settings.json': `\ufeff{
        // A comment
        "rest-client.environmentVariables": { "dev": { "id": 9007199254740993123, "host": "$BASE" }, },
        "reqline": { "defaultHeaders": { "X-Nested": "yes" } },
      }`,
      'body.txt': 'from the root',
      'api/deep/a.http': 'POST {{host}}/{{id}}\n\n< body.txt',
    });
    const { status, stderr } = await command.reqline(['run', 'a.http', '--env', 'dev'], { cwd: 'api/deep' });
    assert.equal(status, 0, stderr);
    const { url, headers, body } = server.last();
    assert.deepEqual([url, headers['x-nested'], body], ['/9007199254740993123', 'yes', 'from the root']);
  });

  it('takes the current folder as the root where nothing marks a project', async () => {
    command.write({ 'body.txt': 'here', 'api/a.http': 'POST $BASE/\n\n< body.txt', 'other/x': '' });
    assert.equal((await command.reqline(['run', 'api/a.http'])).status, 0);
    assert.equal((await command.reqline(['run', '../api/a.http'], { cwd: 'other' })).status, 2);
  });

  it('reports broken settings with their line, before anything is sent', async () => {
    command.write({ '.vscode/settings.json': '{\n  "a": 1\n  "b": 2\n}' });
    const { status, stderr } = await command.run('GET $BASE/');
    assert.equal(status, 2);
    assert.match(stderr, /^\.vscode\/settings\.json:3: /);
    assert.deepEqual(server.urls(), []);
  });

  it('knows an environment by its entry or its .env file, and names the others', async () => {
    command.write({ 'http-client.env.json': '{"dev":{"a":"1"},"prod":{}}', '.env.qa': 'B=2' });
    assert.equal((await command.run('GET $BASE/{{$dotenv B}}', ['--env', 'qa'])).status, 0);
    assert.match((await command.run('GET $BASE/', ['--env', 'Dev'])).stderr, /The environments are: dev, prod\./);
    assert.match((await command.run('GET $BASE/{{a}}')).stderr, /Choose an environment with --env/);
    assert.deepEqual(server.urls(), ['/2']);
  });

  it('never waits for an answer without a terminal', async () => {
    const text = '# @prompt code\n# @note\nDELETE $BASE/{{code}}';
    command.write({ 'http-client.env.json': '{"prod":{"$protected":true}}' });
    const unanswered = await command.run(text);
    assert.equal(unanswered.status, 2);
    assert.match(unanswered.stderr, /Pass --var "code=…"/);
    assert.equal((await command.run(text, ['--var', 'code=7', '--env', 'prod'])).status, 0);
    assert.deepEqual(server.urls(), ['/7']);
  });

  it('reads a named secret from the prefixed variable, then from the plain one', async () => {
    const text = 'GET $BASE/{{$secret api-key}}';
    await command.run(text, [], { env: { REQLINE_SECRET_API_KEY: 'first', 'api-key': 'second' } });
    assert.doesNotMatch((await command.run(text, ['-v'], { env: { 'api-key': 'second' } })).stderr, /second/);
    const { status, stderr } = await command.run(text, [], { env: { REQLINE_SECRET_API_KEY: '' } });
    assert.equal(status, 2);
    assert.match(stderr, /Set the environment variable REQLINE_SECRET_API_KEY/);
    assert.deepEqual(server.urls(), ['/first', '/second']);
  });
});
