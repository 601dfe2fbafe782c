import assert from 'node:assert/strict';
import fs from 'node:fs';
import { useCommand } from './support';

const KEY = 'k9Qz7Lm2Vx8Rt4Wn6Yb1';
const UNTYPED = 'POST $BASE/\n\n{}';
const LINE = /^main\.http:3: warning: This JSON is sent without a Content-Type/m;

describe('warnings of the command', () => {
  const command = useCommand();
  const warningsIn = (output: string) =>
    output.split('\n').flatMap((line) => (line.includes(': warning: ') ? line.replace(/(:\d+):\d+:/, '$1:') : []));

  it('are those of `check`, and the requests are still sent', async () => {
    const { status, stderr } = await command.run(
      [
        `@apiKey = ${KEY}\n@header = {{apiKey}}\n# @name a\nGET $BASE/\nX-A: {{header}}`,
        '# @name a\n# @ratelimit 5\nPOST $BASE/\nContent-Type: application/json\n\n{"a": 1,}',
        `GET $BASE/\nX-API-Key: ${KEY}`,
        'POST $BASE/\n\nAccept: text/plain',
        'stray words\nGET $BASE/',
        'curl $BASE/ --limit-rate 1k',
        UNTYPED,
        'GET $BASE/\n\n?? js "{{header}}".length > 0\n?? status == 200 # {{a}}\n?? body exists // {{b}}\n?? js 1 // {{c}}',
      ].join('\n\n###\n'),
      ['--quiet'],
    );
    const { stdout } = await command.reqline(['check', 'main.http']);
    const checked = warningsIn(stdout);
    assert.doesNotMatch(stdout, /: error: /);
    assert.deepEqual([status, checked.length, command.server.seen.length], [0, 10, 8]);
    assert.deepEqual(warningsIn(stderr).sort(), checked.sort());
    assert.ok(!stderr.includes(KEY));
  });

  for (const flags of [[], ['--quiet'], ['--json'], ['--verbose'], ['--dry-run']]) {
    it(`go to stderr alone with ${flags[0] ?? 'no flag'}`, async () => {
      const { stdout, stderr } = await command.run(`${UNTYPED}\n\n###\nGET $BASE/`, flags);
      assert.match(stderr, LINE);
      assert.doesNotMatch(stdout, /warning: /);
    });
  }

  it('are printed once for a loop over rows', async () => {
    command.write({ 'rows.csv': 'id\n1\n2\n3' });
    const { stderr } = await command.run(`# @loop 4\n${UNTYPED}`, ['--quiet', '--data', 'rows.csv']);
    assert.deepEqual([warningsIn(stderr).length, command.server.seen.length], [1, 12]);
  });

  it('are printed while a stream is still running', async () => {
    command.server.routes.events = (_, response) =>
      response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('data: tick\n\n');
    command.write({ 'main.http': 'POST $BASE/events\n\n{}' });
    const running = command.start(['run', 'main.http']);
    await running.printed('tick');
    running.child.kill('SIGKILL');
    assert.match((await running.ended).stderr, LINE);
  });

  it('are left out for a request that is not sent', async () => {
    const { stderr } = await command.run(`# @disabled\n${UNTYPED}\n\n###\nGET $BASE/`, ['--quiet']);
    assert.equal(stderr, '');
  });

  it('are masked and printable', async () => {
    command.write({ 'http-client.private.env.json': JSON.stringify({ $shared: { key: KEY } }) });
    const request = `# @name ${KEY}\x1b[2J\nGET $BASE/\n\n###\n`;
    const { stderr } = await command.run(request + request, ['--quiet']);
    assert.match(stderr, /warning: The name .* is already used/);
    assert.ok(!stderr.includes(KEY) && !stderr.includes('\x1b'), stderr);
  });

  it('stand in the JSON and JUnit reports', async () => {
    const { stdout } = await command.run('# @ratelimit 5\nGET $BASE/', ['--json', '--junit', 'report.xml']);
    const [{ warnings, notes }] = JSON.parse(stdout).results;
    const message =
      '@ratelimit is not supported, so this line is ignored. Use `# @sleep`, or --rate on the command line.';
    assert.deepEqual([warnings, notes], [[{ message, file: 'main.http', line: 1 }], [`Line 1: ${message}`]]);
    const report = fs.readFileSync(command.folder.path('report.xml'), 'utf8');
    assert.ok(report.includes(`<system-err>main.http:1: warning: ${message}</system-err>`), report);
  });
});
