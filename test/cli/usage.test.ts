import assert from 'node:assert/strict';
import { version } from '../../package.json';
import { parseRunFlags } from '../../src/cli/run/flags';
import { useCommand } from './support';

describe('the command line', () => {
  const command = useCommand();

  it('prints its version and its help', async () => {
    assert.equal((await command.reqline(['--version'])).stdout, `${version}\n`);
    const help = await command.reqline(['run', '--help']);
    assert.equal(help.status, 0);
    assert.match(help.stdout, /reqline run PATH/);
  });

  it('exits with 2, and sends nothing, on bad usage', async () => {
    command.write({
      'a.http': '# @name first\nGET $BASE/a\n\n###\n\n###\nGET $BASE/b',
      'vars.http': '@a = 1',
      'empty/x': '',
    });
    const cases: [string[], RegExp][] = [
      [[], /Usage/],
      [['send', 'a.http'], /"send" is not a command/],
      [['run', 'a.http', 'b.http'], /b\.http does not exist/],
      [['run', 'a.http', 'vars.http'], /vars\.http has no requests/],
      [['run', 'empty'], /has no \.http or \.rest files/],
      [['run', 'a.http', '--name', 'frist'], /No request is named frist\. The names are: first\./],
      [['run', 'a.http', '--line', '5'], /No request is at line 5 of a\.http/],
      [['run', 'a.http', '--line', '99'], /No request is at line 99/],
      [['run', '.', '--line', '1'], /exactly one file/],
      [['run', 'a.http', '--env', 'dev'], /The environment dev is not defined/],
    ];
    await Promise.all(
      cases.map(async ([args, message]) => {
        const { status, stdout, stderr } = await command.reqline(args);
        assert.match(stderr, message);
        assert.deepEqual({ status, stdout }, { status: 2, stdout: '' });
      }),
    );
    assert.deepEqual(command.server.urls(), []);
  });

  for (const [flags, message] of [
    ['--paralel 2', /--paralel is not an option/],
    ['--constructor', /not an option/],
    ['--env', /--env needs a value/],
    ['--env --bail', /--env needs a value/],
    ['--env a --env b', /only once/],
    ['--bail=false', /takes no value/],
    ['--parallel 0', /whole number from 1 to 1000/],
    ['--parallel 1.5', /whole number/],
    ['--parallel -1', /whole number/],
    ['--parallel 1001', /whole number/],
    ['--rate 0', /--rate needs/],
    ['--rate fast', /--rate needs/],
    ['--timeout soon', /--timeout needs/],
    ['--shard 0/2', /--shard needs/],
    ['--shard 3/2', /--shard needs/],
    ['--var token', /--var needs a name and a value/],
    ['--var =1', /--var needs a name and a value/],
    ['--junit b.http', /name of the report/],
    ['--junit .', /name of the report/],
    ['--cacert none.pem', /does not exist/],
    ['-qv', /cannot be used together/],
  ] as const) {
    it(`refuses ${flags}`, () => assert.throws(() => parseRunFlags(['a.http', ...flags.split(' ')]), message));
  }

  it('takes flags in any place, values with = in them, and paths after --', () => {
    const { selection, engine } = parseRunFlags([
      '--var',
      'a=b=c',
      'x',
      '--var=e=',
      '-edev',
      '--timeout=2',
      '--',
      '-y',
    ]);
    assert.deepEqual(selection.paths, ['x', '-y']);
    assert.deepEqual(Object.fromEntries(engine.variables!), { a: 'b=c', e: '' });
    assert.deepEqual([engine.environment, engine.idleTimeoutMs], ['dev', 2000]);
  });
});
