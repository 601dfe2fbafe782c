import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fixesFor } from '../../src/language/fixes/fixes';
import { gitIgnoreFix } from '../../src/language/fixes/git-ignore';
import { findProblems } from '../../src/language/problems/problems';
import { environments, useLanguage, type OpenOptions } from './support';

const KEY = 'k9Qz7Lm2Vx8Rt4Wn6Yb1';
const PRIVATE = 'http-client.private.env.json';

describe('quick fixes', () => {
  const language = useLanguage();
  const { project } = language;

  async function fixesOf(text: string, options?: OpenOptions) {
    const { analysis } = await language.open(text, options);
    return fixesFor((await findProblems(analysis))[0], analysis);
  }

  /** Applies a fix of the first problem, requires that no problem is left, and gives the new text. */
  async function fixed(text: string, title: RegExp, options: OpenOptions = {}) {
    const fixes = await fixesOf(text, options);
    const fix = fixes.find((one) => title.test(one.title));
    assert.ok(fix, `only ${fixes.map((one) => one.title).join('; ')}`);
    if (fix.creates) fs.writeFileSync(fix.creates, '', { flag: 'wx' });
    language.apply(fix.edits);
    await language.clean(language.text(options.file), { ...options, files: {} });
    return language.text(options.file);
  }

  const JSON_HEAD = 'POST http://h/\nContent-Type: application/json\n';
  const cases: [title: RegExp, before: string, after: string][] = [
    [/Change to baseUrl/, '@baseUrl = a\nGET {{base_ulr}}', '@baseUrl = a\nGET {{baseUrl}}'],
    [/Change to user$/, '@user = {"id": 1}\nGET {{usr.id}}', '@user = {"id": 1}\nGET {{user.id}}'],
    [/Change to \$guid/, 'GET http://h/{{$giud}}', 'GET http://h/{{$guid}}'],
    [/Change to login/, '### login\nGET http://h/\n###\nrun #logn', '### login\nGET http://h/\n###\nrun #login'],
    [/Define id/, '### One\nGET http://h/{{id}}', '@id = \n\n### One\nGET http://h/{{id}}'],
    [/Define id/, '@a = 1\r\n\r\nGET http://h/{{id}}', '@a = 1\r\n@id = \r\n\r\nGET http://h/{{id}}'],
    [/Define host/, 'GET /a', '@host = \n\nGET /a'],
    [/Ask for id/, 'GET http://h/{{id}}', '# @prompt id\nGET http://h/{{id}}'],
    [/a2/, '# @name a\nGET a.b\n###\n# @name a\nGET a.b', '# @name a\nGET a.b\n###\n# @name a2\nGET a.b'],
    [/blank line/, `${JSON_HEAD}{}`, `${JSON_HEAD}\n{}`],
    [/###/, 'GET http://h/\n\n# @name b\nGET http://h/', 'GET http://h/\n\n###\n# @name b\nGET http://h/'],
    [/Content-Type/, 'POST http://h/\n  ?a=1\n\n{}', 'POST http://h/\n  ?a=1\nContent-Type: application/json\n\n{}'],
    [/Remove the blank/, 'POST http://h/\n\n\nContent-Type: application/json\n{}', `${JSON_HEAD}\n{}`],
    [/Remove the comma/, `${JSON_HEAD}\n[1,\n]`, `${JSON_HEAD}\n[1\n]`],
    [/Add a comma/, `${JSON_HEAD}\n[1 // one\n2]`, `${JSON_HEAD}\n[1, // one\n2]`],
    [/Change to body.json/, `${JSON_HEAD}\n< ./data/bdoy.json`, `${JSON_HEAD}\n< ./data/body.json`],
    [/Create/, 'import ./new.http', 'import ./new.http'],
  ];
  for (const [title, before, after] of cases) {
    it(`${title.source} mends ${JSON.stringify(before)}`, async () => {
      assert.equal(await fixed(before, title, { files: { 'data/body.json': '{}' } }), after);
    });
  }

  it('offer no name that is unlike, and no file outside the workspace', async () => {
    assert.ok(!(await fixesOf('@host = a\nGET {{user}}')).some(({ title }) => title.startsWith('Change')));
    assert.deepEqual(await fixesOf('POST http://h/\n\n< ../outside.txt'), []);
  });

  it('add a variable to the chosen environment, keep its comments, and put the caret in the value', async () => {
    const files = { 'http-client.env.json': '{\n\t// ours\n\t"dev": {\n\t\t"a": 1,\n\t}\n}\n' };
    const options = { files, file: 'api/main.http', environment: 'dev' };
    const { caret } = (await fixesOf('GET http://h/{{id}}', options)).find(({ title }) => title.startsWith('Add'))!;
    await fixed('GET http://h/{{id}}', /Add id to the environment dev/, options);
    assert.equal(
      language.text('http-client.env.json'),
      '{\n\t// ours\n\t"dev": {\n\t\t"a": 1,\n\t\t"id": "",\n\t}\n}\n',
    );
    assert.deepEqual(caret?.position, { line: 4, character: 9 });
  });

  it('add a variable that is named like a secret to a private file', async () => {
    await fixed('GET http://h/{{apiKey}}', /Add apiKey to \$shared/);
    assert.deepEqual(JSON.parse(language.text(PRIVATE)), { $shared: { apiKey: '' } });
  });

  describe('for a secret', () => {
    const texts = [
      `@token = ${KEY}\nGET $BASE/\nAuthorization: Bearer {{token}}`,
      `@apiKey = ${KEY}\nGET $BASE/{{apiKey}}`,
      `@token = ${KEY}\nGET $BASE/{{token}}\n\n###\n@token = 1`,
      `GET $BASE/{{apiKey}}\nX-API-Key: ${KEY}`,
      'GET $BASE/\nAuthorization: Basic ann:hu"n:ter2',
      `POST $BASE/\nContent-Type: application/json\n\n{"password": "${KEY}"}`,
      `POST $BASE/\nContent-Type: application/x-www-form-urlencoded\n\nclient_secret=${KEY}`,
      `curl "$BASE/" -d "{\\"token\\": \\"${KEY}\\"}"`,
    ];
    for (const text of texts) {
      it(`send the same bytes after moving it out of ${JSON.stringify(text)}`, async () => {
        const options = { files: environments({ dev: { apiKey: 'other' } }), environment: 'dev' };
        const sent = async (source: string) => {
          const { url, headers, body } = await project.sent(source, options);
          return { url, headers, body };
        };
        const before = await sent(text);
        const after = await fixed(text, /for dev/, options);
        assert.ok(!after.includes(KEY) && !after.includes('ter2'), after);
        assert.deepEqual(await sent(after), before);
      });
    }

    it('drop a definition that was nothing else', async () => {
      assert.equal(
        await fixed(`@token = ${KEY}\nGET http://h/{{token}}`, /every environment/),
        'GET http://h/{{token}}',
      );
      assert.deepEqual(JSON.parse(language.text(PRIVATE)), { $shared: { token: KEY } });
    });

    it('git-ignore the private file, in a repository that does not yet', async () => {
      const { access } = (await language.open('')).analysis;
      const fix = () => gitIgnoreFix(project.folder.path(`api/${PRIVATE}`), access);
      project.write({ '.git/HEAD': '' });
      assert.equal((await fix())?.creates, project.folder.path('.gitignore'));
      for (const rule of ['*.private.env.json', `**/${PRIVATE}`, '/api/', 'api/http-*.json']) {
        project.write({ '.gitignore': `dist\r\n${rule}\r\n` });
        assert.equal(await fix(), undefined, rule);
      }
      project.write({ '.gitignore': `/${PRIVATE}\n*.env` });
      language.apply((await fix())!.edits);
      assert.equal(language.text('.gitignore'), `/${PRIVATE}\n*.env\n${PRIVATE}\n`);
    });
  });
});
