import assert from 'node:assert/strict';
import { json } from '../support/server';
import { useCommand } from './support';

describe('reqline run', () => {
  const command = useCommand({
    missing: (_, response) => json(response, '{"error":"no"}', 404),
    reset: (_, response) => response.destroy(),
    hang: () => undefined,
  });
  const { server } = command;
  const FAILED = 'GET $BASE/a\n\n?? status == 201\n';
  const UNDEFINED = 'GET $BASE/{{nope}}\n';
  const RESET = 'POST $BASE/reset\n';
  const file = (...requests: string[]) => requests.join('\n###\n');

  for (const [what, text, flags, expected] of [
    ['a 404', 'GET $BASE/missing', [], 0],
    ['a 404 under --fail', 'GET $BASE/missing', ['--fail'], 1],
    ['a failed check', file(FAILED, 'GET $BASE/'), [], 1],
    ['a failed check and an undefined variable', file(UNDEFINED, FAILED), [], 2],
    ['all three kinds of failure', file(FAILED, RESET, UNDEFINED), [], 3],
    ['a server that is silent past --timeout', 'GET $BASE/hang', ['--timeout', '50ms'], 3],
    ['a disabled request', '# @disabled\nGET $BASE/reset', [], 0],
  ] as const) {
    it(`exits with ${expected} after ${what}`, async () => {
      assert.equal((await command.run(text, [...flags])).status, expected);
    });
  }

  it('reports each request, formats JSON from its text, and recalls failures on stderr', async () => {
    server.routes.exact = (_, response) => json(response, '{"id":9007199254740993123,"p":1.10,"p":[]}');
    const { stdout, stderr } = await command.run(file('# @name first\nGET $BASE/exact', FAILED));
    assert.match(stdout, /^✓ first {2}GET http:\S+\/exact {2}main\.http:2\n {2}200 OK · .* · 42 B\n/);
    assert.ok(stdout.includes('  {\n    "id": 9007199254740993123,\n    "p": 1.10,\n    "p": []\n  }\n'));
    assert.match(stdout, /expected: .*201\n +actual: +200/);
    assert.match(stdout, /\n2 requests in .*: 1 passed, 1 failed\.\n$/);
    assert.match(stderr, /^main\.http:6: .*status == 201/);
  });

  it('prints nothing but failures under --quiet', async () => {
    const { stdout, stderr } = await command.run(file('GET $BASE/', UNDEFINED), ['--quiet']);
    assert.equal(stdout, '');
    assert.match(stderr, /^main\.http:3: The variable nope is not defined[^\n]*\n$/);
  });

  it('shows each hop under --verbose', async () => {
    server.routes.moved = (_, response) => response.writeHead(302, { Location: '/there' }).end();
    const { stderr } = await command.run('POST $BASE/moved\nX-Mine: 1\n\nhello', ['-v']);
    assert.match(stderr, /> POST .*> X-Mine: 1\n.*> hello\n.*< HTTP\/1\.1 302 Found\n.*> GET \S+\/there\n.*wait \d/s);
  });

  it('stops at the first failure under --bail', async () => {
    await command.run(file(FAILED, 'GET $BASE/b'), ['--bail']);
    assert.deepEqual(server.urls(), ['/a']);
  });

  it('shows the resolved request under --dry-run and sends nothing', async () => {
    const { status, stdout } = await command.run('POST $BASE/{{a}}\nX-A: {{a}}\n\n{"a": {{a}}}', [
      '--dry-run',
      '--var',
      'a=7',
    ]);
    assert.equal(status, 0);
    assert.ok(stdout.includes(`  POST ${server.base}/7\n  X-A: 7\n`) && stdout.includes('{"a": 7}'), stdout);
    assert.deepEqual(server.urls(), []);
  });

  it('chooses requests by name, title and any of their lines, in file order', async () => {
    const text = '### One\nGET $BASE/1\n### Two\n# @name two\nGET $BASE/2\n###\nGET $BASE/3\nA: b\n###\nGET $BASE/4';
    await command.run(text, ['--line', '8', '--name', 'two', '--name', 'One']);
    assert.deepEqual(server.urls(), ['/1', '/2', '/3']);
  });

  it('goes on after a file that cannot be read', async () => {
    command.write({ 'a.http': Buffer.from('GET /caf\xe9', 'latin1'), 'b.http': 'GET $BASE/b', 'c.http': '@only = 1' });
    const { status, stderr } = await command.reqline(['run', '.']);
    assert.equal(status, 2);
    assert.match(stderr, /a\.http:1: .*UTF-8/);
    assert.deepEqual(server.urls(), ['/b']);
  });

  it('gives each file to exactly one shard, and lets a shard be empty', async () => {
    command.write(Object.fromEntries([1, 2, 3].map((n) => [`${n}.http`, `GET $BASE/${n}`])));
    for (const shard of ['2/2', '1/2', '4/4'])
      assert.equal((await command.reqline(['run', '.', '--shard', shard])).status, 0);
    assert.deepEqual(server.urls(), ['/2', '/1', '/3']);
  });

  it('reports in file order what --parallel finishes out of order', async () => {
    let answerFirst = () => {};
    const firstArrived = new Promise<void>((resolve) => {
      server.routes.first = (_, response) => ((answerFirst = () => response.end('first body')), resolve());
    });
    server.routes.second = (_, response) => response.end('second body', () => firstArrived.then(() => answerFirst()));
    const { stdout } = await command.run(file('GET $BASE/', 'GET $BASE/first', 'GET $BASE/second'), [
      '--parallel',
      '2',
    ]);
    assert.match(stdout, /first body.*second body/s);
  });

  it('spaces requests under --rate', async () => {
    const { stdout } = await command.run('# @loop for 4\nGET $BASE/', ['--rate', '10', '--parallel', '4', '--json']);
    assert.ok(JSON.parse(stdout).summary.durationMs >= 290);
  });

  it('prints the path and the SHA-256 of a save', async () => {
    server.routes.abc = (_, response) => response.end('abc');
    const { stdout, stderr } = await command.run('GET $BASE/abc\n\n>> out/abc.txt');
    assert.equal(stdout, '');
    assert.match(
      stderr,
      /Saved out\/abc\.txt\n {2}SHA-256 ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad/,
    );
  });

  it('summarises large and binary bodies', async () => {
    server.routes.large = (_, response) => json(response, JSON.stringify(Array.from({ length: 500_000 }, (_, i) => i)));
    server.routes.png = (_, response) =>
      response.writeHead(200, { 'Content-Type': 'image/png' }).end(Buffer.alloc(2000));
    const { stdout } = await command.run(file('GET $BASE/large', 'GET $BASE/png'));
    assert.match(stdout, /\[\n {4}0,\n.*… 3\.4 MB in all.*2\.0 KB of image\/png/s);
    assert.ok(stdout.length < 2000);
  });

  it('passes on no control character from a server or a file', async () => {
    const raw =
      'HTTP/1.1 200 \x9b2J\r\nX-A: \x9b31m\r\nConnection: close\r\n\r\n\x1b[2Jbody\rover\x07\xe2\x80\xae\xc2\x9b';
    server.routes.noisy = (_, response) => response.socket!.end(Buffer.from(raw, 'latin1'));
    const request = '### \x1b]0;title\x07\nGET $BASE/noisy\n\n?? body == \x1b[1m\n\n> {% client.log("\\x1b[5m") %}\n';
    for (const flags of [['-v'], ['--json'], ['-q'], ['--dry-run']]) {
      const { stdout, stderr } = await command.run(request + request, flags);
      assert.match(stdout + stderr, /\\u001b/);
      assert.doesNotMatch(stdout + stderr, /[^\P{Cc}\n]|\u202e/u);
    }
  });
});
