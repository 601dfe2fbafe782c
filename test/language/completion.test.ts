import assert from 'node:assert/strict';
import { complete } from '../../src/language/completion/completion';
import { MASK } from '../../src/prepare/secrets';
import { environments, useLanguage, type OpenOptions } from './support';

const LOGIN = '# @name login\nPOST $BASE/login\nX-Sent: 1\n\n###\n';
const SECRET = 'private-value-1';

describe('completion', () => {
  const language = useLanguage({
    login: (_request, response) => {
      response.writeHead(200, { 'Content-Type': 'application/json', 'X-Session': 's1', 'Set-Cookie': 'sid=1; Path=/' });
      response.end(
        `{"id": 12345678901234567890, "user": {"first name": "Ann", "roles": ["a", "b"]}, "echo": "${SECRET}"}`,
      );
    },
  });
  const { project } = language;

  async function suggest(marked: string, options?: OpenOptions) {
    const { analysis, offset, text } = await language.open(marked, options);
    return { text, suggestions: await complete(analysis, offset, project.session) };
  }
  const labels = async (marked: string, options?: OpenOptions) =>
    (await suggest(marked, options)).suggestions.map(({ label }) => label);

  /** The last line after choosing a suggestion. */
  async function accept(marked: string, label: string, options?: OpenOptions) {
    const { text, suggestions } = await suggest(marked, options);
    const chosen = suggestions.find((one) => one.label === label);
    assert.ok(chosen, `no ${label} among ${suggestions.map((one) => one.label).join(', ')}`);
    return (text.slice(0, chosen.start) + chosen.text + text.slice(chosen.end)).split('\n').at(-1);
  }

  /** The text with the mark where the caret is after choosing a suggestion. */
  async function withCaret(marked: string, label: string) {
    const { text, suggestions } = await suggest(marked);
    const chosen = suggestions.find((one) => one.label === label)!;
    return `${text.slice(0, chosen.start)}${chosen.text}‸${text.slice(chosen.end)}`;
  }

  it('leaves the caret after the braces, unless the placeholder goes on', async () => {
    const after = async (line: string, label: string) =>
      (await withCaret(`@base = 1\n${LOGIN}${line}`, label)).split('\n').at(-1);
    assert.equal(await after('GET {{ba‸}}/x', 'base'), 'GET {{base}}‸/x');
    assert.equal(await after('GET {{ba‸', 'base'), 'GET {{base}}‸');
    assert.equal(await after('GET {{ b‸as }}', 'base'), 'GET {{ base }}‸');
    assert.equal(await after('GET {{ba‸/{{base}}', 'base'), 'GET {{base}}‸/{{base}}');
    assert.equal(await after('GET {{a.{{ba‸}}}}', 'base'), 'GET {{a.{{base}}‸}}');
    assert.equal(await after('GET {{lo‸}}', 'login'), 'GET {{login.‸}}');
  });

  it('gives a request snippet a separator only where it needs one', async () => {
    const start = async (above: string, label = 'post') =>
      (await withCaret(`${above}po‸`, label)).slice(above.length).split(/ /)[0];
    for (const above of ['###\n', '### Title\n\n', 'GET http://h/\n\n###\n# note\n', '# @name a\n'])
      assert.equal(await start(above), 'POST', above);
    for (const above of [
      '',
      '@a = 1\n',
      'GET http://h/\n\n',
      '###\nPUT http://h/\n\n{}\n',
      'GET http://h/\n\n?? status == 200\n',
    ])
      assert.equal(await start(above), '###', above);
    assert.equal(await start('GET http://h/\n\n', 'POST'), '###\nPOST');
  });

  it('offers snippets after the methods, and only where they fit', async () => {
    const snippets = async (marked: string) =>
      (await suggest(marked)).suggestions.filter(({ kind }) => kind === 'snippet').map(({ label }) => label);
    const all = await labels('po‸');
    assert.ok(all.indexOf('POST') < all.indexOf('post'));
    for (const marked of [
      'GET http://h/\nAccept: po‸',
      'GET http://h/\npo‸',
      'GET http://h/po‸',
      '### po‸',
      'po‸ http://h/',
      'PUT http://h/\n\n[\nte‸',
      'PUT http://h/\n\nwords\npo‸',
      'PUT http://h/\n\nwords\n\npo‸\nmore',
    ])
      assert.deepEqual(await snippets(marked), [], marked);
    assert.deepEqual(await snippets('###\nbe‸\nGET http://h/'), ['before']);
    assert.deepEqual(await snippets('GET http://h/\n\nas‸\n\n?? status == 200'), ['assert', 'test']);
  });

  const cases: [marked: string, label: string, line: string][] = [
    ['po‸', 'POST', 'POST '],
    ['GET http://h/\n\n###\n‸', 'DELETE', 'DELETE '],
    ['GE‸ http://h/', 'GET', 'GET http://h/'],
    ['GET http://h/\nCont‸', 'Content-Type', 'Content-Type: '],
    ['GET http://h/\nA: 1\n‸', 'Accept', 'Accept: '],
    ['GET http://h/\nAcc‸: */*', 'Accept', 'Accept: */*'],
    ['GET http://h/\ncontent-type:‸', 'text/plain', 'content-type: text/plain'],
    ['GET http://h/\nAccept: text/csv, application/j‸', 'application/json', 'Accept: text/csv, application/json'],
    ['# @no-r‸', 'no-redirect', '# @no-redirect'],
    ['// @‸', 'timeout', '// @timeout 30 s'],
    [`${LOGIN}# @ref ‸`, 'login', '# @ref login'],
    ['### Sign in\nGET http://h/\n###\nrun #Sign ‸', 'Sign in', 'run #Sign in'],
    ['@base = 1\nGET {{ba‸}}/x', 'base', 'GET {{base}}/x'],
    ['@base = 1\nGET {{‸', 'base', 'GET {{base}}'],
    ['@id = 1\nPOST http://h/\n\n{"a": {{%‸}}}', 'id', '{"a": {{%id}}}'],
    ['GET http://h/{{$ran‸}}', '$randomInt', 'GET http://h/{{$randomInt 1 100}}'],
    ['GET http://h/{{$dotenv ‸}}', 'KEY', 'GET http://h/{{$dotenv KEY}}'],
    ['GET http://h/{{$auth.token(‸)}}', '"api"', 'GET http://h/{{$auth.token("api")}}'],
    [`${LOGIN}GET {{lo‸`, 'login', 'GET {{login.'],
    [`${LOGIN}GET {{login.res‸}}`, 'response.body.$.', 'GET {{login.response.body.$.}}'],
    [`${LOGIN}GET {{login.request.headers.‸}}`, 'X-Sent', 'GET {{login.request.headers.X-Sent}}'],
    ['POST http://h/\n\n< ./‸', 'data', '< ./data/'],
    ['POST http://h/\n\n<@ data/a‸', 'a b.json', '<@ data/a b.json'],
    ['GET http://h/\n\n?? ‸', 'status', '?? status '],
    ['GET http://h/\n\n?? status ‸', '==', '?? status == '],
    ['GET http://h/\n\n?? body id is‸', 'isNumber', '?? body id isNumber'],
  ];
  for (const [marked, label, line] of cases) {
    it(`offers ${label} in ${JSON.stringify(marked)}`, async () => {
      const files = {
        '.env': 'KEY=1',
        'data/a b.json': '',
        ...environments({ dev: { Security: { Auth: { api: {} } } } }),
      };
      assert.equal(await accept(marked, label, { files }), line);
    });
  }

  it('offers nothing in a body, a comment, a URL or a script', async () => {
    const quiet = [
      'POST http://h/\n\nab‸',
      'POST http://h/\n\n{"a":‸',
      '# so‸',
      'GET http://h/‸',
      '< {%\nif (a) {{‸\n%}\nGET a.b',
    ];
    for (const marked of quiet) assert.deepEqual(await labels(marked), [], marked);
  });

  it('offers only the files that fit', async () => {
    const files = { 'a.http': '', 'a.js': '', 'a.json': '', '.hidden.js': '' };
    assert.deepEqual(await labels('import ./‸', { files }), ['a.http', 'main.http']);
    assert.deepEqual(await labels('GET http://h/\n\n> ./‸'), ['a.js']);
  });

  it('lists variables by precedence with their origins, and shows no secret', async () => {
    const files = {
      ...environments({ dev: { host: 'h', own: 'hidden' }, prod: { region: 'eu' } }),
      ...environments({ dev: { key: 'abc' } }, 'http-client.private.env.json'),
      'common.http': '@theirs = 2',
      'login.http': 'GET http://h/\n\n> {% client.global.set("token", 1) %}',
    };
    const marked = 'import ./common.http\n@own = 1\n# @prompt otp\nGET {{‸}}';
    const { suggestions } = await suggest(marked, { files, environment: 'dev' });
    assert.deepEqual(
      suggestions.filter(({ kind }) => kind === 'variable').map(({ label, origin, detail }) => [label, origin, detail]),
      [
        ['otp', 'this request', undefined],
        ['own', 'this file', '1'],
        ['theirs', 'common.http', '2'],
        ['host', 'dev', 'h'],
        ['key', 'dev', MASK],
        ['token', 'script', undefined],
        ['region', 'prod', undefined],
      ],
    );
  });

  it('tells nothing of the machine in Restricted Mode', async () => {
    project.processVariables.HOME = 'x';
    const probes = ['GET {{$processEnv ‸}}', 'GET {{$dotenv ‸}}', 'POST http://h/\n\n< ../‸'];
    for (const marked of probes) assert.equal((await labels(marked, { files: { '.env': 'KEY=1' } })).length, 1);
    project.trusted = false;
    for (const marked of probes) assert.deepEqual(await labels(marked), []);
  });

  describe('after a response', () => {
    const options = {
      files: environments({ dev: { key: SECRET }, prod: {} }, 'http-client.private.env.json'),
      environment: 'dev',
    };
    const use = (expression: string) => `${LOGIN}GET $BASE/\nA: {{login.response.${expression}}}`;
    beforeEach(() => project.sent(LOGIN, options));

    it('offers its real keys, with exact and masked values', async () => {
      const { suggestions } = await suggest(use('body.$.‸'), options);
      assert.deepEqual(
        suggestions.map(({ label, origin }) => `${label} ${origin}`),
        ['id number', 'user object', 'echo string'],
      );
      assert.deepEqual([suggestions[0].detail, suggestions[2].detail], ['12345678901234567890', `"${MASK}"`]);
    });

    it('writes paths that the engine then resolves', async () => {
      const chosen = [
        ['body.$.user.fi‸', 'first name', 'Ann'],
        ["body.$.user['‸']", 'first name', 'Ann'],
        ['body.$.user.roles[‸]', '[1]', 'b'],
        ['body.$.user.roles.‸', '[0]', 'a'],
        ['body.i‸', 'id', '12345678901234567890'],
        ['headers.x‸', 'X-Session', 's1'],
        ['cookies.‸', 'sid', '1'],
      ];
      for (const [expression, label, value] of chosen) {
        const header = await accept(use(expression), label, options);
        assert.equal((await project.sent(`${LOGIN}GET $BASE/\n${header}`, options)).headers.a, value);
      }
    });

    it('offers them in its assertions and through an import, but not in another environment', async () => {
      assert.deepEqual(await labels(use('body.$.‸'), { ...options, environment: 'prod' }), []);
      assert.ok((await labels(LOGIN.replace('###\n', '?? body $.‸'), options)).includes('user'));
      const importer = 'import ../main.http\nGET {{login.response.body.$.‸}}';
      assert.ok((await labels(importer, { ...options, file: 'more/other.http' })).includes('user'));
    });
  });
});
