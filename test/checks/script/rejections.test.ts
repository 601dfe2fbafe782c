import assert from 'node:assert/strict';
import { DEFAULT_LIMITS } from '../../../src/checks/script/limits';
import { ScriptRunner } from '../../../src/checks/script/runner';
import { reply, scriptCall } from '../fixtures';

const modules = {
  './lib.js': "export async function fail() { throw new Error('boom') }",
  './starts.js': "(async () => { await null; throw new Error('boom') })();",
  './throws.js': "throw new Error('boom');",
  './waits.js': "await null; throw new Error('boom');",
  './deep.js': 'export const down = (n) => (n ? down(n - 1) + 1 : null.boom);',
};
const FAIL = "const fail = async () => { throw new Error('boom') };";

describe('a promise that is rejected in a script', () => {
  const runner = new ScriptRunner({ ...DEFAULT_LIMITS, memoryBytes: 32 * 1024 * 1024 });
  after(() => runner.dispose());
  const run = (code) =>
    runner.run(scriptCall(code, { modules, response: reply('{"a":1}\n{"a":2}\n', 'application/x-ndjson') }));
  const verdictOf = async (code) => {
    const { error, checks } = await run(code);
    return [error?.message, ...checks.map(({ passed, message }) => (passed ? 'passed' : message))];
  };

  for (const code of [
    'fail()',
    'fail().then(() => {})',
    'fail().finally(() => {})',
    'fail().catch((error) => { throw error })',
    "Promise.reject(new Error('boom'))",
    "new Promise((_, reject) => setTimeout(reject, 1, new Error('boom')))",
    'Promise.all([1, fail()])',
    'await new Promise((done) => response.body.onEachLine(() => { done(); null.boom }))',
    '[1, 2].forEach(fail)',
    'setTimeout(fail, 1)',
    'queueMicrotask(fail)',
    "queueMicrotask(() => { throw new Error('boom') })",
    'try { fail() } catch {}',
    'fail(); client.exit()',
    'response.body.onEachLine(fail)',
    'response.body.onEachLine(() => {}, fail)',
    '({ async method() { await fail() } }).method()',
    '(async function* () { await fail() })().next()',
    'eval("(async () => null.boom)()")',
    'class Mine extends Promise {}; Mine.resolve().then(fail)',
    'await new Promise((done) => fail().then(done))',
    "import('./throws.js')",
    "import('./waits.js')",
    "import './starts.js'",
    "import { fail as imported } from './lib.js'; imported()",
  ]) {
    it(`fails the script when nothing handles it: ${code}`, async () => {
      assert.match((await run(`${FAIL}\n${code}`)).error?.message ?? 'no error', /boom/);
    });
  }

  for (const code of [
    'fail().catch(() => {})',
    'new Promise(() => null.boom).catch(() => {})',
    'const p = fail(); client.assert(p.constructor === Promise && Promise.resolve(p) === p); p.catch(() => {})',
    'fail().then(null, () => {})',
    'try { await fail() } catch {}',
    'await fail().finally(() => {}).then(null, () => {})',
    'await Promise.allSettled([fail(), fail()])',
    'await Promise.any([fail(), 1])',
    'await Promise.race([1, fail()])',
    'await Promise.all([fail(), fail()]).catch(() => {})',
    'try { for await (const _ of (async function* () { await fail() })()); } catch {}',
    'try { for await (const _ of [fail()]); } catch {}',
    'try { await (async () => fail())() } catch {}',
    'const early = fail(); setTimeout(() => early.catch(() => {}), 1)',
    "const early = fail(); client.test('later', () => early.catch(() => {}))",
    '(async () => client.exit())()',
    "try { await import('./throws.js') } catch {}",
    "try { await import('./waits.js') } catch {}",
    "import { fail as imported } from './lib.js'; await imported().catch(() => {})",
    "import './lib.js'; client.exit()",
  ]) {
    it(`does no harm when it is handled: ${code}`, async () => {
      const [error, ...checks] = await verdictOf(`${FAIL}\n${code}`);
      assert.deepEqual([error, checks.filter((check) => check !== 'passed')], [undefined, []]);
    });
  }

  it('is shown at its line, whatever the reason is', async () => {
    const { error } = await run('async function main() {\n  await null;\n  null.a;\n}\nmain();');
    assert.deepEqual([error.kind, error.location.line], ['check', 12]);
    assert.deepEqual(await verdictOf('Promise.reject(null)'), ['The script threw null']);
    assert.deepEqual(await verdictOf('Promise.reject()'), ['The script threw undefined']);
    assert.equal((await run("import { down } from './deep.js';\n\n(async () => down(30))()")).error.location.line, 12);
  });

  it('fails the test in which it happened, and no other', async () => {
    const code = `${FAIL}
      client.test('a', () => {});
      client.test('b', () => { setTimeout(fail, 1) });
      client.test('c', () => [1, 2].forEach(async (n) => client.assert(n < 2, 'big')));
      client.test('d', () => new Promise((done) => fail().then(done)));
      client.test('e', async () => {});`;
    assert.deepEqual(await verdictOf(code), [undefined, 'passed', 'boom', 'big', 'boom', 'passed']);
  });

  it('is one failed check where an assertion fails outside a test', async () => {
    assert.deepEqual(await verdictOf("(async () => client.assert(false, 'no'))()"), [undefined, 'no']);
    assert.deepEqual(await verdictOf("import './lib.js'; client.assert(false, 'no')"), [undefined, 'no']);
  });

  it('leaves a warning where a failed assertion is caught', async () => {
    const { error, checks, logs } = await run("(async () => client.assert(false, 'no'))().then(null, () => {})");
    assert.deepEqual([error, checks], [undefined, []]);
    assert.deepEqual(logs, [{ level: 'warn', text: 'A failed assertion was caught: no' }]);
  });

  it('costs no memory once it is handled, and neither does an answer of the host', async () => {
    const code = `client.global.set('big', 'x'.repeat(500_000));
      for (let i = 0; i < 100; i++) await Promise.reject(client.global.get('big')).catch(() => {});`;
    assert.deepEqual(await verdictOf(code), [undefined]);
  });

  it('has the same verdict whatever comments and strings say', async () => {
    for (const code of [
      "client.test('t', () => void (async () => client.assert(false))())",
      "try { client.assert(false) } catch {}; client.test('t', () => {})",
      "undeclared = 1; client.test('t', () => {}); return",
    ]) {
      const plain = await verdictOf(code);
      for (const words of ['// catch', "'.catch(f)';", "/*\nimport a from 'a'\n*/", '`\nexport default 1`;']) {
        assert.deepEqual(await verdictOf(`${words}\n${code}`), plain, `${words} ${code}`);
      }
    }
  });
});
