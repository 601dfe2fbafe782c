import assert from 'node:assert/strict';
import { createHash, createHmac, generateKeyPairSync, verify } from 'node:crypto';
import { SOCKET_LOG_TYPE } from '../../../src/body/response';
import { parseAssertion } from '../../../src/checks/assertion';
import { evaluateAssertion } from '../../../src/checks/evaluate';
import { ScriptRunner } from '../../../src/checks/script/runner';
import { FILE, reply, scriptCall } from '../fixtures';

const LONG = '9007199254740993123';
const COOKIES = [
  { name: 'Set-Cookie', value: 'a=x=1; Path=/; HttpOnly' },
  { name: 'set-cookie', value: 'b=2' },
];
const json = () =>
  reply(
    `{"id": ${LONG}, "items": [{"id": 1}, {"id": -${LONG}}], "text": "é\\u0000"}`,
    'application/json; charset=UTF-8',
    COOKIES,
  );

describe('the script API', () => {
  const runner = new ScriptRunner();
  after(() => runner.dispose());
  const run = (code, rest = {}) => runner.run(scriptCall(code, { response: json(), ...rest }));

  /** The JSON that the expression puts into a variable. */
  async function jsonOf(expression, rest = {}) {
    const { error, globals } = await run(`client.global.set('value', ${expression})`, rest);
    assert.equal(error?.message, undefined);
    return globals.get('value');
  }
  const valueOf = async (expression, rest = {}) => JSON.parse(await jsonOf(expression, rest));

  for (const [expression, expected] of [
    [
      '[response.status, response.contentType, response.body.text]',
      [200, { mimeType: 'application/json', charset: 'utf-8' }, 'é\0'],
    ],
    ["[response.headers.valueOf('SET-COOKIE'), response.headers.valueOf('no')]", ['a=x=1; Path=/; HttpOnly', null]],
    ["response.headers.valuesOf('set-cookie').length", 2],
    ["response.cookiesByName('a').map((c) => [c.value, c.path, c.httpOnly, c.secure])", [['x=1', '/', true, false]]],
    [
      '[request.method, request.url(), request.url.getRaw(), request.body.tryGetSubstituted()]',
      ['POST', 'http://localhost/a', '{{host}}/a', '{"a":1}'],
    ],
    ['request.headers.all().map((h) => [h.name, h.value(), h.getRawValue()])', [['X-Key', 'k', '{{key}}']]],
    ["[request.headers.findByName('x-key').tryGetSubstitutedValue(), request.headers.findByName('no')]", ['k', null]],
    ['[request.iteration(), request.templateValue(0).id]', [2, 7]],
    [
      "[jsonPath(response.body, '$.items[0].id'), jsonPath(response.body, '$.items[?(@.id > 0)].id'), jsonPath({}, 'a')]",
      [1, [1], null],
    ],
    ["[btoa('é'), Window.atob('6Q=='), new TextDecoder().decode(string2byteArray('é'))]", ['6Q==', 'é', 'é']],
    [
      "((p) => (p.append('c', 'é &'), p.set('b', 3), p.sort(), [p.get('a'), `${p}`]))(new URLSearchParams('?b=1&a=x+y&b=2'))",
      ['x y', 'a=x+y&b=3&c=%C3%A9+%26'],
    ],
    [
      '[$random.uuid.length, $random.uuid === $random.uuid, $random.integer(4, 5), $random.alphabetic(3).length]',
      [36, false, 4, 3],
    ],
    [
      "crypto.md5().updateWithText('é').updateWithHex('00ff').digest().toHex()",
      createHash('md5').update('é').update('00ff', 'hex').digest('hex'),
    ],
    [
      "crypto.hmac.sha3('256').withBase64Secret('-_8', true).updateWithText('a').digest().toBase64(true)",
      createHmac('sha3-256', Buffer.from('fbff', 'hex')).update('a').digest('base64url'),
    ],
    [
      "[jwt.verify(t = jwt.sign({ a: 1 }, 's'), 's'), jwt.verify(t, 'other'), jwt.decode(t), jwt.decode(t).header.alg]",
      [true, false, { a: 1 }, 'HS256'],
    ],
    ["jwt.verify(jwt.sign({}, 's', { expiresIn: '-1m' }), 's')", false],
    ['await new Promise((done) => { const o = []; setTimeout(() => done(o), 5); setTimeout(() => o.push(1)); })', [1]],
  ]) {
    it(`has ${expression}`, async () => assert.deepEqual(await valueOf(expression), expected));
  }

  it('signs with RSA through crypto.subtle and with ECDSA through jwt', async () => {
    const rsa = generateKeyPairSync('rsa', { modulusLength: 1024 });
    const key = `crypto.subtle.importKey('jwk', ${JSON.stringify(rsa.privateKey.export({ format: 'jwk' }))},
      { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' }, false, ['sign'])`;
    const signature = await valueOf(
      `[...new Uint8Array(crypto.subtle.sign('RSASSA-PKCS1-v1_5', ${key}, string2byteArray('a')))]`,
    );
    assert.ok(verify('sha256', Buffer.from('a'), rsa.publicKey, Buffer.from(signature)));

    const ec = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const pem = JSON.stringify(ec.privateKey.export({ format: 'pem', type: 'pkcs8' }));
    const [header, claims, signed] = (await valueOf(`jwt.sign({}, ${pem}, { algorithm: 'ES256' })`)).split('.');
    const publicKey = { key: ec.publicKey, dsaEncoding: 'ieee-p1363' };
    assert.ok(verify('sha256', Buffer.from(`${header}.${claims}`), publicKey, Buffer.from(signed, 'base64url')));
  });

  it('reports changes to variables and headers, and only those', async () => {
    const variables = {
      global: new Map([
        ['old', '1'],
        ['kept', '{"a":2}'],
      ]),
      environment: new Map([['e', '"v"']]),
    };
    const outcome = await run(
      `client.global.clear('old');
       client.global.set('a', client.global.get('kept').a);
       request.variables.set('r', [request.environment.get('e'), client.variables.file.get('none')]);
       client.global.headers.set('x-a', 2);`,
      { variables, globalHeaders: [{ name: 'X-A', value: '1' }] },
    );
    assert.deepEqual(
      [...outcome.globals],
      [
        ['old', undefined],
        ['a', '2'],
      ],
    );
    assert.deepEqual([...outcome.requestVariables], [['r', '["v",null]']]);
    assert.deepEqual([...outcome.globalHeaders], [['X-A', '2']]);
  });

  it('runs tests after the script, and reports each at its line', async () => {
    const { checks, logs, error } = await run(`client.test('passes', () => client.log('in', { a: 1 }));
      client.test('fails', async () => {
        await sleep(1);
        client.assert(false, 'no');
      });
      client.test('not awaited', () => void Promise.resolve().then(() => client.assert(false)));
      console.warn('first');
      client.exit();
      client.log('never');`);
    assert.equal(error, undefined);
    assert.deepEqual(
      checks.map(({ name, passed, location, message }) => [name, passed, location.line, message]),
      [
        ['passes', true, 10, undefined],
        ['fails', false, 13, 'no'],
        ['not awaited', false, 15, 'The assertion failed.'],
      ],
    );
    assert.deepEqual(logs, [
      { level: 'warn', text: 'first' },
      { level: 'log', text: 'in {"a":1}' },
    ]);
  });

  it('takes a failed assertion outside a test for a failed check', async () => {
    const { checks, error } = await run("\nclient.assert(response.status === 201, 'created')");
    assert.equal(error, undefined);
    assert.deepEqual(checks, [
      { name: 'created', passed: false, location: { file: FILE, line: 11 }, message: 'created' },
    ]);
  });

  it('imports local files, also without the dot and the extension', async () => {
    const modules = { './a.js': "import b from 'b'; export const a = b + 1;", './b.js': 'export default 1;' };
    const { globals } = await run("import { a } from './a';\nawait sleep(1); client.global.set('a', a)", { modules });
    assert.equal(globals.get('a'), '2');
  });

  describe('with a long integer', () => {
    for (const [expression, expected] of [
      ['response.body.id', LONG],
      ['response.body.items[1]', `{"id":-${LONG}}`],
      ["jsonPath(response.body, '$..items[*].id')", `[1,-${LONG}]`],
      ["'id-' + response.body.id", `"id-${LONG}"`],
      ['JSON.parse(JSON.stringify({ a: response.body.id })).a', LONG],
      ["(client.global.set('a', response.body.id), client.global.get('a') === response.body.id)", 'true'],
    ]) {
      it(`keeps every digit in ${expression}`, async () => assert.equal(await jsonOf(expression), expected));
    }

    for (const expression of ['Number(response.body.id)', "'id-' + parseInt(response.body.id)"]) {
      it(`refuses ${expression}`, async () => {
        const { error, globals } = await run(`client.global.set('a', ${expression})`);
        assert.match(error.message, new RegExp(`${LONG} rounded`));
        assert.equal(globals.size, 0);
      });
    }
  });

  it('keeps every digit of a long decimal that is copied', async () => {
    const response = reply('{"amount": 12345678901234.5678901, "rate": 0.10000000000000001}');
    assert.equal(await jsonOf('[response.body.amount, 0.1]', { response }), '[12345678901234.5678901,0.1]');
  });

  describe('with other bodies', () => {
    it('gives XML and HTML as a DOM', async () => {
      const xml = { response: reply('<a xmlns="urn:a"><b id="x">1</b><b>2</b></a>', 'text/xml') };
      const reads = `[response.body.getElementsByTagName('b').item(1).textContent, response.body.getElementById('x').parentNode.tagName,
        xpath(response.body, '//b/text()'), xpath(response.body, '//b/@id'), xpath(response.body, '//b[2]'), response.body.includes('<b>')]`;
      assert.deepEqual(await valueOf(reads, xml), ['2', 'a', ['1', '2'], 'x', '2', true]);
      const html = { response: reply('<html><body><input name="t" value="v"><br></body></html>', 'text/html') };
      assert.equal(await valueOf("response.body.getElementsByName('t')[0].getAttribute('value')", html), 'v');
    });

    it('gives text, and JSON that is broken, as a string', async () => {
      assert.equal(
        await valueOf('response.body', { response: reply(Buffer.from([0xe9]), 'text/plain; charset=latin1') }),
        'é',
      );
      assert.equal(await valueOf('response.body', { response: reply('{') }), '{');
    });

    it('goes through streams', async () => {
      const collect = (method, body, type) =>
        valueOf(
          `await new Promise((done) => { const all = [];
          response.body.${method}((item, stop) => all.push(item) === 2 && stop(), () => done(all)); })`,
          { response: reply(body, type) },
        );
      assert.deepEqual(await collect('onEachLine', '{"a":1}\r\n{"a":2}\n{"a":3}', 'application/x-ndjson'), [
        { a: 1 },
        { a: 2 },
      ]);
      assert.deepEqual(await collect('onEachMessage', ': hi\n\ndata: a\ndata: b\n\n', 'text/event-stream'), ['a\nb']);
      const log = ['sent', 'received'].map((direction) => JSON.stringify({ direction, kind: 'text', data: direction }));
      assert.deepEqual(await collect('onEachMessage', log.join('\n'), SOCKET_LOG_TYPE), ['received']);
    });

    it('leaves a huge body alone unless the script reads it', async () => {
      const response = { ...json(), body: { size: 5e9, read: () => assert.fail('read') } };
      assert.equal(await valueOf('response.status', { response }), 200);
      assert.match((await run('response.body', { response })).error.message, /5.0 GB, and a script can read 32 MB/);
    });
  });

  it('evaluates "?? js"', async () => {
    const response = json();
    const variables = { file: new Map([['wanted', '200']]) };
    const runScript = (script) => runner.run(scriptCall('', { script, response, variables }));
    const check = (text) =>
      evaluateAssertion(parseAssertion(text), { response, location: { file: FILE, line: 1 }, runScript });
    assert.ok((await check(`js response.parsedBody.id == ${LONG}`)).passed);
    assert.ok((await check('js (response.statusCode === wanted)')).passed);
    assert.equal(
      (await check("js response.headers['content-type'] contains xml")).actual,
      'application/json; charset=UTF-8',
    );
    assert.match((await check('js login.token exists')).message, /login.*not supported/);
  });
});
