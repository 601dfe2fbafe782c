import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ESLint, Linter } from 'eslint';
import { parser } from 'typescript-eslint';

const RULE = 'reqline/no-import-cycles';

describe('the rule against import cycles', () => {
  let configured;
  let folder;
  before(async () => {
    configured = await new ESLint({ cwd: path.join(__dirname, '..') }).calculateConfigForFile('src/errors.ts');
  });
  beforeEach(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'reqline-lint-'))));
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  /** Lints `a.ts` with the rule as the project sets it up. */
  function lint(files) {
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
    const config = {
      files: ['**/*.ts'],
      languageOptions: { parser },
      plugins: { reqline: configured.plugins.reqline },
      rules: { [RULE]: configured.rules[RULE] },
    };
    return new Linter({ cwd: folder }).verify(files['a.ts'], config, path.join(folder, 'a.ts'));
  }

  for (const back of [
    "import { a } from './a';",
    "import type { A } from './a';",
    "import { type A } from './a';",
    "export type { A } from './a';",
    "export * from './a';",
    "const load = () => import('./a');",
    "type A = import('./a').A;",
  ]) {
    it(`refuses a cycle that closes with ${back}`, () => {
      const files = { 'a.ts': "\nimport type { B } from './b';", 'b.tsx': "import './c';", 'c.ts': back };
      const [{ severity, line, message }, ...others] = lint(files);
      assert.deepEqual([severity, line, others], [2, 2, []]);
      assert.match(message, /a\.ts → b\.tsx → c\.ts → a\.ts/);
    });
  }

  it('allows two ways to one file, and an import that is only text', () => {
    const files = { 'a.ts': "import './b'; import './c';", 'b.ts': "import './c';" };
    assert.deepEqual(lint({ ...files, 'c.ts': `// import './a'\nconst text = "import './a'";` }), []);
  });

  it('sees that another file has changed', () => {
    assert.equal(lint({ 'a.ts': "import './b';", 'b.ts': "import './a';" }).length, 1);
    assert.deepEqual(lint({ 'a.ts': "import './b';", 'b.ts': '' }), []);
  });
});
