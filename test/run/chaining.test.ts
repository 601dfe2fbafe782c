import assert from 'node:assert/strict';
import { parse } from '../../src/syntax/parser';
import { useProject } from '../support/run';
import { json } from '../support/server';

const DATA = JSON.stringify({
  token: 't',
  quote: 'a"\\\n',
  line: 'X-A: 1',
  hash: 'a#b',
  up: '../x',
  name: 'n',
  file: 'secret.txt',
  template: '{{$guid}}',
  empty: '',
  list: [1, 2],
});
const LOGIN = '# @name login\nPOST $BASE/login\nX-Sent: s\n\n{"user": "ann"}\n\n###\n';
const ME = '# @name me\nGET $BASE/me/{{login.response.body.$.token}}\n';
const value = (path: string) => `{{login.response.body.$.${path}}}`;
const jwt = (exp: number) => `eyJhbGciOiJub25lIn0.${Buffer.from(JSON.stringify({ exp })).toString('base64url')}.x`;

describe('chaining', () => {
  const project = useProject({
    login: (_, response) => json(response, DATA, 200, { 'X-Trace': 'abc' }),
    xml: (_, response) => response.writeHead(200, { 'Content-Type': 'text/xml' }).end('<a><b id="7">seven</b></a>'),
  });
  const { server } = project;

  it('takes values from either side of an exchange', async () => {
    const placeholders = `${value('list')} ${value('empty')} {{login.token}} {{login.response.headers.x-trace}} {{login.request.headers.X-Sent}} {{login.request.body.user}} {{x.response.body.//b/@id}}`;
    assert.equal(
      (await project.sent(`${LOGIN}### x\nGET $BASE/xml\n###\nPOST $BASE\n\n${placeholders}`)).body,
      '[1,2]  t abc s ann 7',
    );
  });

  it('sends a prerequisite once for each environment', async () => {
    const files = { 'http-client.env.json': '{"a": {}, "b": {}}' };
    for (const environment of ['a', 'a', 'b']) await project.sent(LOGIN + ME, { only: 'me', environment, files });
    assert.deepEqual(server.urls(), ['/login', '/me/t', '/me/t', '/login', '/me/t']);
  });

  it('does not send one again when its own turn comes', async () => {
    const results = await project.run(`${ME}###\n${LOGIN}`);
    assert.deepEqual(
      [server.urls(), results.map(({ attempt }) => attempt.isPrerequisite)],
      [
        ['/login', '/me/t'],
        [true, false],
      ],
    );
  });

  it('shares one prerequisite between sends that race', async () => {
    await Promise.all([1, 2, 3].map(() => project.sent(LOGIN + ME, { only: 'me' })));
    assert.deepEqual(server.urls(), ['/login', '/me/t', '/me/t', '/me/t']);
  });

  it('sends it again when its JWT has expired, once', async () => {
    const tokens = [jwt(1), jwt(2), jwt(4e9)];
    server.routes.login = (_, response) => json(response, JSON.stringify({ token: tokens.shift() }));
    for (let send = 0; send < 4; send++) await project.sent(LOGIN + ME, { only: 'me' });
    assert.deepEqual(
      server
        .urls()
        .map((url) => url.slice(1, 3))
        .join(' '),
      'lo me lo me lo me me',
    );
  });

  it('does not keep an error response for later sends', async () => {
    const answer = server.routes.login;
    server.routes.login = (_, response) => json(response, '{}', 401);
    const [, { error }] = await project.run(LOGIN + ME, { only: 'me' });
    assert.match(error!.message, /login has nothing at \$\.token.*answered 401/);
    server.routes.login = answer;
    assert.equal((await project.sent(LOGIN + ME, { only: 'me' })).url, '/me/t');
  });

  it('skips a request whose prerequisite failed, with that reason', async () => {
    const results = await project.run(
      `# @name login\nGET $BASE/login\n?? status == 500\n###\n${ME}###\n# @ref me\nGET $BASE/last`,
    );
    assert.deepEqual(
      results.map(({ outcome, skipReason }) => skipReason ?? outcome),
      ['failed', 'Its prerequisite login failed.', 'Its prerequisite me was skipped.'],
    );
    assert.deepEqual(server.urls(), ['/login']);
  });

  it('names a circle, also in a parallel run', async () => {
    const text =
      '# @no-cookie-jar\n# @name a\n# @ref b\nGET $BASE\n###\n# @no-cookie-jar\n# @name b\n# @ref a\nGET $BASE';
    for (const parallel of [1, 4])
      assert.match((await project.refused(text, { parallel })).message, /circle: \w → \w → \w/);
  });

  it('lets one login serve many files', async () => {
    const files = { 'common/auth.http': `@who = ann\n${LOGIN}` };
    await project.sent('# @import ./common/auth.http\n# @ref login\nGET $BASE/{{who}}', { files });
    await project.sent(`import ../common/auth.http\n${ME}`, { file: 'other/b.http' });
    await project.sent('import common/auth.http\n# @forceRef login\nGET $BASE/forced');
    assert.deepEqual(server.urls(), ['/login', '/ann', '/me/t', '/login', '/forced']);
  });

  it('keeps responses apart where one name means two environments', async () => {
    project.write({
      'auth.http': '# @name login\nGET $BASE/login/{{who}}',
      'a/http-client.env.json': '{"dev": {"who": "a"}}',
      'b/http-client.env.json': '{"dev": {"who": "b"}}',
    });
    for (const folder of 'ab')
      await project.sent(`import ../auth.http\n${ME}`, { file: `${folder}/main.http`, environment: 'dev' });
    assert.deepEqual(server.urls(), ['/login/a', '/me/t', '/login/b', '/me/t']);
  });

  it('follows run lines, with overrides', async () => {
    const files = {
      'a.http': '@n = 0\n### Get one\nGET $BASE/one/{{n}}\n###\nGET $BASE/two/{{n}}',
      'loop.http': 'run ./loop.http',
    };
    await project.sent('import a.http\n@m = 5\nrun #Get one (@n={{m}})\n\nGET $BASE/own\n\nrun ./a.http', { files });
    assert.deepEqual(server.urls(), ['/one/5', '/own', '/one/0', '/two/0']);
    assert.match((await project.refused('run ./loop.http')).message, /circle/);
    assert.match((await project.refused('run #nobody')).message, /No request is named nobody/);
  });

  it('leaves a default header that needs the login off the login', async () => {
    const files = {
      'http-client.env.json': `{"$shared": {"$headers": {"Authorization": "Bearer ${value('token')}"}}}`,
    };
    await project.sent(`${LOGIN}# @name me\nGET $BASE/me`, { files, only: 'me' });
    assert.deepEqual(
      server.seen.map(({ headers }) => headers.authorization),
      [undefined, 'Bearer t'],
    );
  });

  describe('a value from a response stays a value', () => {
    const errorOf = async (request: string) => {
      const [, { error }] = await project.run(LOGIN + request, { files: { 'secret.txt': 's' } });
      assert.deepEqual(server.urls(), ['/login']);
      return error!.message;
    };

    it('in a template, a URL and a JSON string', async () => {
      const { url, body } = await project.sent(
        `${LOGIN}@v = ${value('template')}\nPOST $BASE/?a=${value('hash')}&b=1\n\n{"q": "${value('quote')}", "v": "{{v}}", "l": ${value('list')}}`,
      );
      assert.deepEqual([url, JSON.parse(body)], ['/?a=a%23b&b=1', { q: 'a"\\\n', v: '{{$guid}}', l: [1, 2] }]);
    });

    it('in a header line that the user wrote', async () => {
      assert.equal(
        (await project.sent(`${LOGIN}@auth = X-B: ${value('line')}\nGET $BASE\n{{auth}}`)).headers['x-b'],
        'X-A: 1',
      );
    });

    it('and is no header line', async () =>
      assert.match(await errorOf(`@h = ${value('line')}\nGET $BASE\n{{h}}`), /not its name or its line/));
    it('and is no include', async () =>
      assert.match(await errorOf(`POST $BASE\n\n< ${value('file')}`), /cannot choose the file/));

    for (const path of [`out/${value('up')}`, `${value('empty')}/x`, `out/.${value('empty')}./x`]) {
      it(`and is no way out of ${path}`, async () =>
        assert.match(await errorOf(`GET $BASE\n\n>> ${path}`), /not a path/));
    }

    it('but can name a saved file', async () => {
      await project.sent(`${LOGIN}GET $BASE\n\n>> out/${value('name')}.json\n>> copies/`);
      assert.deepEqual([project.folder.has('out/n.json'), project.folder.has('copies/n.json')], [true, true]);
    });
  });

  it('previews without sending, and fills in what is known', async () => {
    const document = parse((LOGIN + ME).replaceAll('$BASE', server.base));
    const target = {
      file: project.folder.path('main.http'),
      document,
      select: (request: unknown) => request === document.requests[1],
    };
    const preview = async () =>
      (await project.session.preview(target, { signal: new AbortController().signal })).request.url;
    assert.deepEqual([await preview(), server.seen], [`${server.base}/me/${value('token')}`, []]);
    await project.sent(LOGIN + ME, { only: 'login' });
    assert.equal(await preview(), `${server.base}/me/t`);
  });
});
