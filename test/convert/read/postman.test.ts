import assert from 'node:assert/strict';
import { parse } from '../../../src/syntax/parser';
import { json } from '../../support/server';
import { fixture, formDataOf, postman, useImports } from '../imports';

const BASE = 'http://localhost:4100';
const basic = (login: string) => `Basic ${Buffer.from(login).toString('base64')}`;
const pairs = (values: object) => Object.entries(values).map(([key, value]) => ({ key, value }));
const withAuth = (type: string, values: object, path = '/') =>
  postman([{ request: { url: BASE + path, auth: { type, [type]: pairs(values) } } }]);

describe('importing from Postman', () => {
  const imports = useImports({
    token: (_, response) => json(response, '{"access_token":"issued","token_type":"Bearer"}'),
    digest: ({ headers }, response) =>
      response
        .writeHead(headers.authorization ? 200 : 401, { 'WWW-Authenticate': 'Digest realm="r", nonce="n"' })
        .end(),
  });

  it('runs a collection as it is, in its order', async () => {
    const report = await imports.add(fixture('bookshop.postman_collection.json'));
    assert.equal(report.summary, 'Imported 6 requests (Postman collection).');
    const [signIn, get, add, upload, notice, search] = await imports.run();

    assert.deepEqual(
      [...new URLSearchParams(signIn.body)],
      [
        ['user', 'zoë & co'],
        ['password', 'p@ss w+rd'],
        ['size', '20'],
      ],
    );
    assert.equal(signIn.headers.authorization, undefined);
    assert.equal(get.url, '/books/978-3?fields=a%26b%20c&flag');
    assert.deepEqual([get.headers.authorization, get.headers['x-debug']], ['Bearer collection-token-1', undefined]);
    assert.match(add.body, /^\{\n {2}"account": 9007199254740993,\n {2}"id": "[\da-f-]{36}",\n {2}"copies": \d+\n\}$/);
    assert.equal(add.headers['content-type'], 'application/json');
    assert.deepEqual(
      [...(await formDataOf(upload))],
      [
        ['caption', 'Front'],
        ['notes', 'one\ntwo'],
      ],
    );
    assert.equal(upload.headers.authorization, basic('admin:s3cret:pw'));
    assert.equal(notice.body, '### Closed\n> until 20 May\n');
    assert.equal(search.url, '/graphql?api_key=k+y/123');
    assert.deepEqual(JSON.parse(search.body).variables, { q: 'sea' });
  });

  it('lists each thing that it could not convert at the line of its comment', async () => {
    const { notes } = await imports.add(fixture('bookshop.postman_collection.json'));
    assert.equal(notes.length, 3);
    for (const { file, line, message } of notes) {
      const text = imports.text(file!.split(/[\\/]out[\\/]/)[1]);
      assert.equal(text.split('\n')[line! - 1], `# Not converted: ${message}`);
    }
    assert.match(imports.text('01-bookshop.http'), /^# +pm\.environment\.set\("session"/m);
  });

  for (const order of ['after', 'before']) {
    it(`lets an environment imported ${order} the collection outrank its variables`, async () => {
      const names = ['bookshop.postman_collection.json', 'staging.postman_environment.json'];
      for (const name of order === 'after' ? names : names.reverse()) await imports.add(fixture(name));
      assert.match((await imports.run('staging'))[0].body, /size=50$/);
      assert.deepEqual(imports.json('http-client.env.json').staging, {
        page_size: '50',
        tokenUrl: '{{baseUrl}}/token',
      });
      assert.deepEqual(imports.json('http-client.private.env.json').staging, {
        door: 'open-sesame',
        apiKey: 'key-of-staging',
      });
    });
  }

  it('puts globals in $shared, and names the variables that have no value', async () => {
    await imports.add({ name: 'Globals', values: pairs({ host: 'a' }), _postman_variable_scope: 'globals' });
    assert.deepEqual(imports.json('http-client.env.json'), { $shared: { host: 'a' } });
    const { messages } = await imports.add(postman([{ request: 'http://{{host}}/:id/{{user.name}}' }]));
    assert.match(messages, /still need a value.*: id, user_name\./);
    assert.match(messages, /already have: host\./);
  });

  it('reads the shapes of version 2.0', async () => {
    const request = {
      url: `${BASE}/a?b=1`,
      header: 'X-A: 1\n// X-B: 2',
      auth: { type: 'basic', basic: { username: 'ann lee', password: 'pw ' } },
    };
    const parts = { protocol: 'http', host: 'localhost:4100', path: 'x/y' };
    await imports.add({
      collection: postman([{ request }, { request: `${BASE}/plain` }, { request: { url: parts } }]),
    });
    const [first, ...rest] = await imports.run();
    assert.deepEqual([first.url, first.headers['x-a'], first.headers['x-b']], ['/a?b=1', '1', undefined]);
    assert.equal(first.headers.authorization, basic('ann lee:pw '));
    assert.deepEqual(
      rest.map(({ url }) => url),
      ['/plain', '/x/y'],
    );
  });

  it('sends neither a disabled item nor a body that Postman leaves out', async () => {
    const body = { mode: 'raw', raw: 'text' };
    await imports.add(
      postman([
        { disabled: true, item: [{ request: `${BASE}/off` }] },
        { request: { method: 'GET', url: BASE, body } },
        { request: { method: 'GET', url: BASE, body }, protocolProfileBehavior: { disableBodyPruning: true } },
        { request: { method: 'POST', url: BASE, body: { ...body, disabled: true } } },
        { request: { method: 'PUT', url: BASE, body: { mode: 'file', file: { src: __filename } } } },
      ]),
    );
    assert.deepEqual(
      (await imports.run()).map((seen) => seen.body),
      ['', 'text', '', ''],
    );
  });

  it('converts only status tests that are sure to run', async () => {
    const scripts = [
      ["pm.test('a', () => { pm.expect(pm.response.code).to.eql(201) })"],
      ['tests["ok"] = responseCode.code === 204;'],
      ['if (x) {', 'pm.response.to.have.status(404);', '}'],
      ['tests["ok"] = responseCode.code === 200 || responseCode.code === 201;'],
      ['tests["ok"] = responseCode.code === 200', '  || responseCode.code === 201;'],
    ];
    await imports.add(
      postman(scripts.map((exec) => ({ request: BASE, event: [{ listen: 'test', script: { exec } }] }))),
    );
    const written = parse(imports.text('shop.http')).requests.map(({ assertions }) => assertions[0]?.text);
    assert.deepEqual(written, ['status == 201', 'status == 204', undefined, undefined, undefined]);
  });

  it('gives dynamic variables a value of their shape, and lists the inexact ones', async () => {
    const raw =
      '{{$randomUUID}}|{{$timestamp}}|{{$isoTimestamp}}|{{$randomEmail}}|{{$randomHexColor}}|{{$randomCity}}|{{$randomDatePast}}';
    const { messages } = await imports.add(
      postman([{ request: { method: 'POST', url: BASE, body: { mode: 'raw', raw } } }]),
    );
    assert.match(
      (await imports.run())[0].body,
      /^[\da-f-]{36}\|\d{10}\|\d{4}-\S+Z\|\S+@\S+\|#[\da-f]{6}\|[a-z]{8}\|\d{4}-\S+Z$/i,
    );
    assert.deepEqual(messages.match(/\$\w+/g), ['$randomCity', '$randomDatePast']);
  });

  it('signs in with OAuth 2 through Security.Auth', async () => {
    const values = {
      grant_type: 'client_credentials',
      accessTokenUrl: `${BASE}/token`,
      clientId: 'app',
      clientSecret: 'app-secret',
      scope: 'read write',
      client_authentication: 'body',
      audience: { id: 'shop-api' },
    };
    await imports.add(withAuth('oauth2', values));
    const [token, request] = await imports.run();
    assert.deepEqual(Object.fromEntries(new URLSearchParams(token.body)), {
      grant_type: 'client_credentials',
      client_id: 'app',
      client_secret: 'app-secret',
      scope: 'read write',
      audience: 'shop-api',
    });
    assert.equal(request.headers.authorization, 'Bearer issued');
    assert.doesNotMatch(imports.text('http-client.env.json'), /app-secret/);
  });

  it('answers a Digest challenge', async () => {
    await imports.add(withAuth('digest', { username: 'ann', password: 'secret' }, '/digest'));
    assert.match((await imports.run())[1].headers.authorization!, /^Digest username="ann"/);
  });

  it('signs for AWS', async () => {
    await imports.add(
      withAuth('awsv4', { accessKey: 'KEYID', secretKey: 'a/b+c', region: 'eu-west-1', sessionToken: 'sess' }),
    );
    const [{ headers }] = await imports.run();
    assert.match(headers.authorization!, /Credential=KEYID\/\d+\/eu-west-1\/execute-api\//);
    assert.equal(headers['x-amz-security-token'], 'sess');
  });

  it('sends a request whose token is blank without credentials', async () => {
    assert.match((await imports.add(withAuth('bearer', {}))).messages, /with no token/);
    assert.equal((await imports.run())[0].headers.authorization, undefined);
  });

  it('warns of a user name that would be cut at its space', async () => {
    const collection = {
      ...withAuth('basic', { username: '{{user}}', password: 'a' }),
      variable: pairs({ user: 'ann lee' }),
    };
    assert.match((await imports.add(collection)).messages, /user name holds a space/);
  });

  it('names an auth that it does not support, and does not inherit another in its place', async () => {
    const auth = { type: 'bearer', bearer: pairs({ token: 'inherited' }) };
    const { messages } = await imports.add({ ...withAuth('ntlm', { password: 'secret' }), auth });
    assert.match(messages, /"ntlm" is not supported/);
    assert.equal((await imports.run())[0].headers.authorization, undefined);
  });
});
