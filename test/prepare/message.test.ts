import assert from 'node:assert/strict';
import { toAddress } from '../../src/prepare/message/url';
import { useProject } from '../support/run';

const JSON_POST = 'POST $BASE\nContent-Type: application/json\n\n';
const FORM_POST = 'POST $BASE\nContent-Type: application/x-www-form-urlencoded\n\n';
const BINARY = Buffer.concat([Buffer.from([0, 255, 13, 10]), Buffer.from('{{x}}')]);

describe('the URL', () => {
  for (const [written, expected] of [
    ['a.test', 'http://a.test/'],
    ['a.test:443?x', 'https://a.test:443/?x'],
    ['a.test:8443/b', 'https://a.test:8443/b'],
    ['HTTP://Bücher.test/ä', 'http://xn--bcher-kva.test/%C3%A4'],
    ['http://[::1]:81/a', 'http://[::1]:81/a'],
    ["http://a/b/../%2e/c//d?e='f'&g[]=+,;%41", "http://a/b/../%2e/c//d?e='f'&g[]=+,;%41"],
    ['http://a/100%?q={"a": "😀|"}#part', 'http://a/100%25?q=%7B%22a%22:%20%22%F0%9F%98%80%7C%22%7D'],
    ['http://ann:p@ss w@a/', 'http://ann:p%40ss%20w@a/'],
  ]) {
    it(written, () => assert.equal(toAddress(written, { defaultScheme: 'http', encodes: true }).url, expected));
  }

  it('names what is wrong with one', () => {
    for (const [url, cause] of [
      ['ftp://a', /ftp/],
      ['http://a:99999', /not a host and port/],
      ['http:///a', /no host/],
      ['http://a\\b/', /not a host/],
    ] as const) {
      assert.throws(() => toAddress(url, { defaultScheme: 'http', encodes: true }), cause);
    }
  });

  it('splits off a Unix socket', () => {
    assert.deepEqual(toAddress('http://unix:/tmp/a.sock:/v1?x', { defaultScheme: 'http', encodes: true }), {
      url: 'http://localhost/v1?x',
      socketPath: '/tmp/a.sock',
    });
  });
});

describe('the message', () => {
  const project = useProject();
  const bodyOf = async (text: string, files = {}) => (await project.sent(text, { files })).body;

  it('completes a bare path from Host, else from the variable host', async () => {
    assert.equal((await project.sent('GET /a\nHost: $BASE')).headers.host, project.server.host);
    assert.equal((await project.sent('@host = $BASE/v1/\nGET /a')).url, '/v1/a');
    assert.equal((await project.sent('OPTIONS *\nHost: $HOST')).url, '*');
    assert.match((await project.refused('GET /a')).message, /Host header/);
  });

  it('leaves characters alone under @no-auto-encoding', async () => {
    assert.equal((await project.sent('# @no-auto-encoding\nGET $BASE/a|b?c={d} %')).url, '/a|b?c={d}%20%');
  });

  it('takes its method from a variable', async () => {
    assert.equal((await project.sent('@m = put\n{{m}} $BASE')).method, 'PUT');
  });

  describe('headers', () => {
    it('go out in order with their repeats, and cookies in one line', async () => {
      const { rawHeaders } = await project.sent(
        'GET $BASE\nb: 1\nCookie: a=1\nA: 2\nb: 3\ncookie: b=2\nAuthorization: Bearer\u00a0t',
      );
      assert.deepEqual(rawHeaders.slice(rawHeaders.indexOf('b')).slice(0, 10), [
        'b',
        '1',
        'Cookie',
        'a=1; b=2',
        'A',
        '2',
        'b',
        '3',
        'Authorization',
        'Bearer t',
      ]);
    });

    it('can come from one variable, where alone \\n is a line break', async () => {
      const { headers } = await project.sent('@two = A: 1\\nB: 2\n@none =\nGET $BASE\n{{two}}\n{{none}}\nC: {{two}}');
      assert.deepEqual([headers.a, headers.b, headers.c], ['1', '2', 'A: 1\\nB: 2']);
    });

    it('take defaults from the environment over the settings, and the request wins', async () => {
      project.settings = {
        'rest-client.defaultHeaders': { A: 'theirs', B: 'theirs', C: 'theirs', Host: 'other' },
        'reqline.defaultHeaders': { C: 'ours' },
      };
      const files = { 'http-client.env.json': '{"$shared": {"v": 1, "$headers": {"a": "env", "b": "env {{v}}"}}}' };
      const { headers } = await project.sent('GET $BASE\nA: own', { files });
      assert.deepEqual([headers.a, headers.b, headers.c, headers.host], ['own', 'env 1', 'ours', project.server.host]);
      assert.match(headers['user-agent']!, /^Reqline\/\d/);
    });

    it('refuse a line break in a value, naming the line', async () => {
      const error = await project.refused('GET $BASE\nA: 1\nB: {{v}}', { variables: new Map([['v', 'a\nC: 1']]) });
      assert.deepEqual([/line break/.test(error.message), error.location?.line], [true, 3]);
    });
  });

  describe('JSON', () => {
    it('loses its comments, and undefined variables in them', async () => {
      assert.equal(
        await bodyOf(`@n = 1\n${JSON_POST}{ /* a\n b */ "u": "//x/*", // {{gone}}\n\u00a0"n": {{n}} }`),
        '{ \n "u": "//x/*",\n "n": 1 }',
      );
    });

    it('stays as written if that leaves no valid JSON', async () => {
      assert.equal(await bodyOf(`${JSON_POST}{"u": http://a}`), '{"u": http://a}');
    });

    it('is recognised through a variable Content-Type', async () => {
      assert.equal(await bodyOf('@t = application/json\nPOST $BASE\nContent-Type: {{t}}\n\n{\n# no\n}'), '{\n}');
    });
  });

  describe('a form', () => {
    for (const [written, expected] of [
      ['a = x y &\n  # c=1\n\n  b = é=%41+', 'a=x%20y&b=%C3%A9=%41+'],
      ['a={{v}}\n&b={{%v}}', 'a=1%20&%202&b=1%20%26%202'],
      ['a=1%+1%=2%%%&x', 'a=1%2B1%3D2%25%26x'],
      ['off=5%&b=1', 'off=5%25&b=1'],
      ['a=one\ntwo', 'a=one%0Atwo'],
      ['a=x = y', 'a=x%20=%20y'],
    ]) {
      it(JSON.stringify(written), async () =>
        assert.equal(await bodyOf(`@v = 1 & 2\n${FORM_POST}${written}`), expected),
      );
    }

    it("follows REST Client's encoding setting", async () => {
      project.settings = { 'rest-client.formParamEncodingStrategy': 'always' };
      assert.equal(await bodyOf(`${FORM_POST}a=+%41=&b`), 'a=%2B%2541%3D&b');
      project.settings = { 'rest-client.formParamEncodingStrategy': 'never' };
      assert.equal(await bodyOf(`${FORM_POST}a=é b`), 'a=é b');
    });
  });

  describe('GraphQL', () => {
    it('splits variables from an operation with blank lines and fragments, and keeps their digits', async () => {
      const query = 'mutation Add($i: ID = "}") {\n  a(o: {\n  })\n\n  ...F\n}\n\nfragment F on T\n{ b }';
      const { method, headers, body } = await project.sent(
        `GRAPHQL $BASE\n\n${query}\n{\n "i": 9007199254740993123 // big\n}`,
      );
      assert.deepEqual([method, headers['content-type']], ['POST', 'application/json']);
      assert.equal(
        body,
        `{"query":${JSON.stringify(query)},"operationName":"Add","variables":{\n "i": 9007199254740993123\n}}`,
      );
    });

    it('takes the operation from a file and the variables from a placeholder', async () => {
      const body = await bodyOf('@v = {"a": 1}\nPOST $BASE\nX-Request-Type: graphql\n\n< q.graphql\n\n{{v}}', {
        'q.graphql': '{ a }\r\n',
      });
      assert.deepEqual(JSON.parse(body), { query: '{ a }', variables: { a: 1 } });
    });

    it('refuses variables that are not JSON', async () => {
      assert.match((await project.refused('GRAPHQL $BASE\n\n{ a }\n\n{"a": }')).message, /not valid JSON/);
    });
  });

  describe('files', () => {
    it('stream in order between the lines of a multipart body', async () => {
      const text =
        '@x = 1\nPOST $BASE\nContent-Type: multipart/form-data; boundary=B\n\n--B\n\n< a.bin\n--B\n\n{{x}}\n--B\n\n< .\\sub dir\\é.txt\n--B--\n';
      const { bytes, headers } = await project.sent(text, { files: { 'a.bin': BINARY, 'sub dir/é.txt': 'a\nb' } });
      assert.deepEqual(
        bytes,
        Buffer.concat([
          Buffer.from('--B\r\n\r\n'),
          BINARY,
          Buffer.from('\r\n--B\r\n\r\n1\r\n--B\r\n\r\na\nb\r\n--B--\r\n'),
        ]),
      );
      assert.equal(headers['content-length'], String(bytes.length));
    });

    it("are sought in the file's folder, then in the root", async () => {
      const files = { 'a.txt': 'root', 'b.txt': 'root', 'sub/a.txt': 'near' };
      assert.equal(
        (await project.sent('POST $BASE\n\n< a.txt\n< b.txt', { file: 'sub/main.http', files })).body,
        'near\nroot',
      );
      const error = await project.refused('POST $BASE\n\ntext\n< c.txt');
      assert.deepEqual([/c\.txt does not exist/.test(error.message), error.location?.line], [true, 4]);
    });

    it('are substituted as a whole JSON body only if every placeholder resolves', async () => {
      const files = { 'all.json': '\ufeff{"a":{{x}}}\r\n', 'some.json': '{"a":{{x}},"b":"{{y}}"}' };
      const [{ notes }] = await project.run(`@x = 1\n${JSON_POST}< all.json`, { files });
      assert.deepEqual(
        [project.server.last().body, /all\.json were substituted/.test(notes[0])],
        ['\ufeff{"a":1}\r\n', true],
      );
      assert.equal(await bodyOf(`@x = 1\n${JSON_POST}< some.json`), files['some.json']);
      assert.equal(await bodyOf(`@x = 1\n# @no-substitution\n${JSON_POST}< all.json`), files['all.json']);
    });

    it('are decoded and substituted after <@', async () => {
      assert.equal(
        await bodyOf('@x = 1\nPOST $BASE\n\n<@latin1 a.txt', { 'a.txt': Buffer.from('é{{x}}', 'latin1') }),
        'é1',
      );
      assert.match((await project.refused('POST $BASE\n\n<@ a.txt')).message, /not valid UTF-8/);
      const { location } = await project.refused('POST $BASE\n\n<@ b.txt', { files: { 'b.txt': '\n{{y}}' } });
      assert.deepEqual(location, { file: project.folder.path('b.txt'), line: 2 });
    });
  });

  it('keeps placeholders in a body under @no-substitution', async () => {
    assert.equal(await bodyOf('# @no-substitution\nPOST $BASE\n\n{{a}} \\{\\{'), '{{a}} \\{\\{');
  });
});
