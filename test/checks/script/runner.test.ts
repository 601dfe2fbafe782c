import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { DEFAULT_LIMITS } from '../../../src/checks/script/limits';
import { ScriptRunner } from '../../../src/checks/script/runner';
import { FILE, scriptCall } from '../fixtures';

describe('ScriptRunner', () => {
  const runner = new ScriptRunner({ ...DEFAULT_LIMITS, memoryBytes: 32 * 1024 * 1024 });
  const impatient = new ScriptRunner({ ...DEFAULT_LIMITS, runMs: 300 });
  after(() => Promise.all([runner.dispose(), impatient.dispose()]));
  const run = (code, rest = {}) => runner.run(scriptCall(code, rest));
  const modules = { './bad.js': '\nexport function fail() { null.a }', './broken.js': '\n\nexport (' };

  for (const [code, message, line] of [
    ['\n\nnull.a', /^TypeError: cannot read property 'a' of null/, 12],
    ['\nlet = = 1', /^SyntaxError/, 11],
    ['if (true) {\n', /^SyntaxError/, 10],
    ["\r\nawait sleep(1);\r\nthrow new Error('mine')", /^mine$/, 12],
    ["throw 'text'", /threw text/, 10],
    ["\nsetTimeout(() => { throw new Error('late') }, 1)", /late/, 11],
    ['await new Promise(() => {})', /never settles/, 10],
    ['\nfunction f() { f() } f()', /stack overflow/, 11],
    ["\nconst all = []; for (;;) all.push('x'.repeat(1e6) + all.length)", /more than 32 MB of memory/, 11],
    ['const all = []; for (;;) all.push({ all })', /more than 32 MB of memory/, 10],
    ['\ntry { sleep(1e9) } catch {}', /may wait for 30 s/, 11],
    ["\nexecSync('ls')", /execSync\(\) is not supported/, 11],
    ["\nrequire('fs')", /not supported/, 11],
    ['\n$random.address.city', /Faker.*not supported/, 11],
    ['\ncrypto.hmac.sha256().withTextSecret(null)', /a text is needed/, 11],
    ["\nimport fs from 'node:fs'", /"node:fs" is not supported/, 11],
    ["\nimport { a } from './none.js'", /none.js does not exist/, 11],
    ["import { fail } from './bad.js';\n\nfail()", /of null \(bad.js:2\)/, 12],
    ["import { nope } from './bad.js'", /nope.*bad.js/, 10],
    ["import './broken.js'", /SyntaxError.*\(broken.js:3\)/, 10],
  ]) {
    it(`reports ${JSON.stringify(code)} at its line`, async () => {
      const { error } = await run(code, { modules });
      assert.match(error.message, message);
      assert.deepEqual([error.kind, error.location], ['check', { file: FILE, line }]);
    });
  }

  for (const endless of [
    'for (;;) try { for (;;); } catch {}',
    'for (;;) await null',
    "client.test('t', () => { for (;;); })",
    "/(a+)+b/.test('a'.repeat(80))",
    "for (;;) client.log('again')",
  ]) {
    it(`stops ${endless}, and keeps what came before`, async () => {
      const { error, globals, logs } = await impatient.run(scriptCall(`client.global.set('a', 1);\n${endless}`));
      assert.match(error.message, /ran for more than 0.3 s/);
      assert.equal(globals.get('a'), '1');
      assert.ok(logs.length <= 1001);
    });
  }

  it('points at the loop that does not end', async () => {
    const { error } = await impatient.run(scriptCall('let n = 0;\n\nwhile (n >= 0) n = Math.abs(n);\nclient.log(n)'));
    assert.equal(error.location.line, 12);
  });

  it('ends a thread that is stuck in one built-in call, and goes on', async () => {
    const stuck = await impatient.run(scriptCall("'a'.repeat(2e7).indexOf('a'.repeat(1e6) + 'b')"));
    assert.match(stuck.error.message, /ran for more than/);
    assert.equal((await impatient.run(scriptCall('client.log(1)'))).logs[0].text, '1');
  });

  it('does not count sleep as running', async () => {
    assert.equal((await impatient.run(scriptCall('await sleep(1500); client.log(1)'))).error, undefined);
  });

  it('has nothing of Node, and nothing of an earlier script', async () => {
    await run('leftOver = 1; Array.prototype.leftOver = 1');
    const names = ['process', 'require', 'fetch', 'std', 'os', 'host', 'driver', 'leftOver', '[].leftOver'];
    const { logs } = await run(names.map((name) => `client.log(typeof ${name});`).join(''));
    assert.deepEqual(
      logs.map(({ text }) => text),
      names.map(() => 'undefined'),
    );
  });

  it('runs many scripts at once', async () => {
    const numbers = Array.from({ length: 30 }, (_, number) => String(number));
    const outcomes = await Promise.all(numbers.map((number) => run(`await sleep(2); client.log(${number})`)));
    assert.deepEqual(
      outcomes.map(({ logs }) => logs[0].text),
      numbers,
    );
  });

  it('cancels scripts that run and scripts that wait their turn', async () => {
    const signal = AbortSignal.timeout(100);
    const runs = Array.from({ length: 6 }, () => run('sleep(20000)', { signal }));
    await Promise.all(runs.map((running) => assert.rejects(running, { name: 'CancelledError' })));
    assert.equal((await run('')).error, undefined);
  });

  it('lets the process end without being disposed', async () => {
    const program = `const { ScriptRunner } = require(${JSON.stringify(require.resolve('../../../src/checks/script/runner'))});
      const { scriptCall } = require(${JSON.stringify(require.resolve('../fixtures'))});
      new ScriptRunner().run(scriptCall('sleep(20); client.log(1)')).then(({ logs }) => console.log(logs[0].text));`;
    const { stdout } = await promisify(execFile)(process.execPath, ['--import=tsx', '-e', program], {
      timeout: 19_000,
    });
    assert.equal(stdout.trim(), '1');
  });
});
