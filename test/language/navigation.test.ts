import assert from 'node:assert/strict';
import { findDefinitions } from '../../src/language/definition';
import { findReferences } from '../../src/language/references';
import { rename } from '../../src/language/rename';
import { environments, useLanguage, type OpenOptions } from './support';

describe('navigation', () => {
  const language = useLanguage({ login: (_request, response) => void response.end('{"id": 7}') });
  const { project } = language;

  describe('to a definition', () => {
    const files = {
      ...environments({ dev: { host: 'd', user: { id: 1 }, Security: { Auth: { api: {} } } }, prod: { host: 'p' } }),
      '.env': 'A=1\nexport KEY=2',
      'common.http': '@theirs = 1\n# @name login\nGET a.b\n\n> ./keep.js',
      'keep.js': '\nclient.global.set("token", 1)',
    };
    async function definitions(marked: string, environment?: string) {
      const { analysis, offset } = await language.open(marked, { files, environment });
      return (await findDefinitions(analysis, offset)).map(language.describe);
    }
    const cases = {
      '@a = 1\n@a = 2\nGET {{‸a}}\n###\n@a = 3': 'main.http:2 a',
      '@host = {{‸host}}/x': 'http-client.env.json:3 host',
      'GET {{user.‸id}}': 'http-client.env.json:5 id',
      'GET {{$auth.token("‸api")}}': 'http-client.env.json:9 api',
      'GET {{$dotenv ‸KEY}}': '.env:2 KEY',
      'import common.http\nGET {{‸theirs}}': 'common.http:1 theirs',
      'import common.http\nGET {{login.response.body.$.‸id}}': 'common.http:2 login',
      'import common.http\nGET {{‸login.id}}': 'common.http:2 login',
      'import common.http\nrun #‸login': 'common.http:2 login',
      'import ‸common.http': 'common.http:1 ',
      'GET {{‸token}}': 'keep.js:2 token',
      '@a = 1\n# @prompt a\nGET {{‸a}}': 'main.http:2 a',
      '# @loop for o of [1]\nGET {{‸o}}': 'main.http:1 o',
    };
    for (const [marked, place] of Object.entries(cases)) {
      it(`leads from ${JSON.stringify(marked)}`, async () =>
        assert.deepEqual(await definitions(marked, 'dev'), [place]));
    }

    it("gives each environment's while none is chosen", async () => {
      assert.deepEqual(await definitions('GET {{‸host}}'), [
        'http-client.env.json:3 host',
        'http-client.env.json:14 host',
      ]);
    });
  });

  async function references(marked: string, options?: OpenOptions) {
    const { analysis, offset } = await language.open(marked, options);
    return (await findReferences(analysis, offset)).map((place) => language.describe(place).split(' ')[0]).sort();
  }

  async function renamed(marked: string, name: string, options?: OpenOptions) {
    const { analysis, offset } = await language.open(marked, options);
    language.apply(await rename(analysis, offset, name));
    return language.text();
  }

  describe('among references', () => {
    const files = {
      ...environments({ dev: { id: 1 } }, 'a/http-client.env.json'),
      'a/uses.http': 'GET {{id}}',
      'a/hides.http': '@id = 2\nGET {{id}}',
      ...environments({ dev: { id: 1 } }, 'b/http-client.env.json'),
      'b/unrelated.http': 'GET {{id}}',
    };

    it('follows an environment into the files that use it, and no further', async () => {
      assert.deepEqual(await references('# {{id}}\nGET {{‸id}}', { files, file: 'a/main.http' }), [
        'a/http-client.env.json:3',
        'a/main.http:2',
        'a/uses.http:1',
      ]);
    });

    it('keeps a file variable to its file and its importers', async () => {
      const more = { ...files, 'importer.http': 'import a/main.http\nGET {{id}}' };
      assert.deepEqual(await references('@‸id = 3', { files: more, file: 'a/main.http' }), [
        'a/main.http:1',
        'importer.http:2',
      ]);
    });

    it("follows a script's global into every file", async () => {
      const found = await references('GET a.b\n\n> {% client.global.set("‸t", 1) %}', {
        files: { 'x/y.http': 'GET {{t}}' },
      });
      assert.deepEqual(found, ['main.http:3', 'x/y.http:1']);
    });
  });

  describe('by rename', () => {
    it('changes every use of a variable, so that the same is sent', async () => {
      const files = {
        ...environments({ $shared: { old: 's' }, dev: { old: 'd', url: '$BASE/{{old}}' }, prod: { old: 'p' } }),
        'body.json': '{"a": "{{old}}"}',
        'read.js': 'request.variables.set("copy", request.environment.get("old"))',
      };
      const text =
        '# @disabled !old\n< ./read.js\nPOST {{url}}/{{ ‸old }}/{{%old}}/{{$shared old}}/{{copy}}/old\n' +
        'Content-Type: application/json\n\n< ./body.json\n\n?? header x != {{old}}';
      const sent = async (source: string, more = {}) => {
        const { url, body } = await project.sent(source, { ...more, environment: 'dev' });
        return [url, String(body)];
      };
      const before = await sent(text.replace('‸', ''), { files });
      const after = await renamed(text, 'fresh', { environment: 'dev' });
      assert.deepEqual(await sent(after), before);
      const all = [after, ...Object.keys(files).map(language.text)].join('\n');
      assert.deepEqual(all.match(/.old/g), ['/old']);
    });

    it('changes a request name wherever it is meant, but not its namesake', async () => {
      const text = (name: string) =>
        `# @name ${name}\nGET a.b\n###\n# @ref ${name}\nGET {{${name}.id}}{{${name}.response.body.*}}\n###\nrun #${name}\n` +
        '###\n# @name login\nGET a.b\n###\nGET {{login.id}}';
      assert.equal(await renamed(text('login').replace('login', '‸login'), 'signIn'), text('signIn'));
    });

    it('reaches importers and the files that a run line passes values to', async () => {
      const files = { 'b.http': 'GET {{id}}', 'c.http': 'import main.http\n# @ref one\nGET a.b' };
      assert.equal(await renamed('run b.http (@‸id=1)', 'key', { files }), 'run b.http (@key=1)');
      await renamed('# @name ‸one\nGET a.b', 'two');
      assert.deepEqual(['b.http', 'c.http'].map(language.text), [
        'GET {{key}}',
        'import main.http\n# @ref two\nGET a.b',
      ]);
    });

    it('changes only the root of a path, and finds placeholders in curl quoting', async () => {
      assert.equal(
        await renamed('@‸u = {"u": 1}\ncurl a.b -d "\\"{{u.u}}\\" {{$.u}}"', 'user'),
        '@user = {"u": 1}\ncurl a.b -d "\\"{{user.u}}\\" {{$.user}}"',
      );
    });

    it('refuses what would change a request', async () => {
      project.settings['rest-client.environmentVariables'] = { dev: { fromSettings: 1 } };
      const refusals: [string, string, RegExp][] = [
        ['@‸a = 1\n@b = 2', 'b', /already in use/],
        ['@‸a = 1', 'fromSettings', /already in use/],
        ['@‸a = 1', 'a b', /letters/],
        ['GET {{‸fromSettings}}', 'b', /settings/],
        ['@‸host = h\nGET /a', 'b', /only a path/],
        ['import gone.http\n@‸a = 1', 'b', /broken/],
        ['GET {{$‸guid}}', 'b', /Only a variable or a request/],
      ];
      for (const [marked, name, message] of refusals)
        await assert.rejects(renamed(marked, name), { name: 'RenameError', message });
    });
  });
});
