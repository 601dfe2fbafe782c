import assert from 'node:assert/strict';
import { hoverAt } from '../../src/language/hover';
import { MASK } from '../../src/prepare/secrets';
import { environments, useLanguage } from './support';

describe('hover', () => {
  const language = useLanguage({ login: (_request, response) => void response.end('{"id": 1.50}') });
  const { project } = language;
  const files = {
    ...environments({ $shared: { version: 'v1' }, dev: { host: 'h', ids: [1, 2] }, prod: { only: 1 } }),
    ...environments({ dev: { key: 'very-secret', pin: '123' } }, 'http-client.private.env.json'),
    '.env': 'SHORT=ab',
    'common.http': '\n@theirs = {{host}}/x',
  };

  async function hover(marked: string, reveals = false) {
    const { analysis, offset } = await language.open(marked, { files, environment: 'dev' });
    return hoverAt(analysis, offset, { session: project.session, reveals });
  }
  const shown = async (marked: string, reveals = false) =>
    (await hover(marked, reveals))?.markdown
      .replace(/```\w*|\\/g, '')
      .replace(/\s+/g, ' ')
      .trim();

  const cases = {
    '@a = {{host}}/{{version}}\nGET {{‸a}}': 'h/v1 Defined in main.http, line 1.',
    '@a = 1\n@‸a = {{a}}2': '12 Defined in main.http, line 2.',
    '@a = 1\n@a = {{‸a}}2': '1 Defined in main.http, line 1.',
    'import ./common.http\nGET {{the‸irs}}': 'h/x Defined in common.http, line 2.',
    'GET {{host‸}}': 'h From the environment dev, in http-client.env.json, line 6.',
    'GET {{‸version}}': 'v1 From $shared, in http-client.env.json, line 3.',
    'GET {{‸ids}}':
      '[1, 2] From the environment dev, in http-client.env.json, line 7. The request is sent once for each element.',
    'GET {{‸only}}': 'The variable only is not defined in the environment dev. It is defined in: prod.',
    '# @prompt otp\nGET {{‸otp}}': 'Asked for on each send.',
    'GET {{‸$secret name}}': 'A secret that is asked for once and kept in the system keychain.',
    '### a\nGET a.b/c\n###\n# @ref ‸a\nGET a.b': 'GET a.b/c Defined in main.http, line 2.',
    '# @noR‸edirect\nGET a.b': 'Shows a redirect itself, without following it.',
    '# {{‸host}}\nGET a.b': undefined,
  };
  for (const [marked, expected] of Object.entries(cases)) {
    it(`explains ${JSON.stringify(marked)}`, async () => assert.equal(await shown(marked), expected));
  }

  it('shows values from responses and scripts once they exist, and sends nothing itself', async () => {
    const login = '# @name login\nGET $BASE/login\n\n> {% client.global.set("token", "t1") %}\n\n###\n';
    const both = async () => [
      await shown(`${login}GET {{login.response.body.$.‸id}}`),
      await shown(`${login}GET {{‸token}}`),
    ];
    assert.deepEqual(await both(), [
      'From the response of login, once that is sent.',
      'No value yet. A script in main.http, line 4 sets it.',
    ]);
    assert.deepEqual(project.server.urls(), []);
    await project.sent(login, { environment: 'dev' });
    assert.deepEqual(await both(), [
      '1.50 From the last response of login.',
      't1 Set by a script in main.http, line 4.',
    ]);
  });

  it('masks secrets, also short and nested ones, until they are revealed', async () => {
    project.processVariables.TOKEN = 'from-process';
    const secrets = {
      'GET {{‸key}}': 'very-secret',
      'GET {{‸pin}}': '123',
      'GET {{‸$dev pin}}': '123',
      'GET {{‸$dotenv SHORT}}': 'ab',
      '@a = Bearer {{$processEnv TOKEN}}\nGET {{‸a}}': 'from-process',
      [`@a = ${'x'.repeat(1995)}{{key}}\nGET {{‸a}}`]: 'very-',
    };
    for (const [marked, secret] of Object.entries(secrets)) {
      const [value] = (await hover(marked))!.markdown.split('\n\n');
      assert.ok(!value.includes(secret) && value.includes(MASK.slice(0, 3)) && (await hover(marked))?.isMasked, marked);
      assert.ok((await shown(marked, true))?.includes(secret), marked);
    }
  });

  it('reads no process variable in Restricted Mode', async () => {
    project.trusted = false;
    project.processVariables.TOKEN = 'from-process';
    assert.match((await shown('GET {{‸$processEnv TOKEN}}', true))!, /^This workspace is not trusted/);
  });

  it('keeps values and names as text', async () => {
    const { markdown } = (await hover('@a = ```` [x](command:y)\nGET {{‸a}}'))!;
    assert.ok(markdown.startsWith('`````text\n```` [x](command:y)\n`````\n'));
    assert.doesNotMatch((await hover('GET {{‸![a](http://h/b) <i>}}'))!.markdown, /(?<!\\)[[(<]/);
  });
});
