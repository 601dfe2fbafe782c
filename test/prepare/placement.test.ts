import assert from 'node:assert/strict';
import { useProject, type TestRunOptions } from '../support/run';
import { json } from '../support/server';

const A = '# @name a\nGET $BASE/a\n\n###\n';
const post = (type: string, body: string) => `POST $BASE/\nContent-Type: ${type}\n\n${body}`;
const JSON_TYPE = 'application/json';
const FORM_TYPE = 'application/x-www-form-urlencoded';
const shared = (values: object, name = 'http-client.env.json') => ({
  files: { [name]: JSON.stringify({ $shared: values }) },
});

describe('where a value lands', () => {
  const project = useProject();
  const { server } = project;
  const answer = (value: object) => (server.routes.a = (_, response) => json(response, JSON.stringify(value)));
  const urlOf = async (text: string, options?: TestRunOptions) => (await project.sent(text, options)).url;
  const bodyOf = async (text: string, options?: TestRunOptions) => (await project.sent(text, options)).body;
  const stopped = async (request: string, options?: TestRunOptions) => {
    const before = server.seen.length;
    const error = (await project.run(A + request, options)).at(-1)?.error;
    assert.deepEqual(server.urls().slice(before), ['/a']);
    return error!;
  };
  const warningsOf = async (text: string, options?: TestRunOptions) => {
    const result = (await project.run(text, options)).at(-1)!;
    assert.equal(result.outcome, 'passed', result.error?.message);
    return (result.warnings ?? []).map(({ message, location }) => `${location?.line}: ${message}`).join('\n');
  };

  describe('in a login', () => {
    const header = (value: string) => `GET $BASE/\nAuthorization: ${value}`;
    const BASIC = [header('Basic {{a.u}}:{{a.p}}'), header('Basic {{a.u}} {{a.p}}'), 'curl $BASE/ -u {{a.u}}:{{a.p}}'];

    for (const [u, p] of [
      ['Ann Lee', 'p:w'],
      ['ann', ' p w '],
      ['key', ''],
      ['', 'token'],
    ]) {
      it(`sends the user "${u}" with the password "${p}"`, async () => {
        answer({ u, p });
        for (const request of BASIC) {
          const { authorization } = (await project.sent(A + request)).headers;
          assert.equal(authorization, `Basic ${btoa(`${u}:${p}`)}`, request);
        }
      });
    }

    it('takes a whole login as one value', async () => {
      answer({ v: 'ann:pw' });
      for (const request of [header('Basic {{a.v}}'), 'GET http://{{a.v}}@$HOST/'])
        assert.equal((await project.sent(A + request)).headers.authorization, `Basic ${btoa('ann:pw')}`);
    });

    it('stops for a user name that cannot be carried', async () => {
      answer({ u: 'a:b', v: 'Ann Lee', p: 'pw' });
      for (const request of [...BASIC, 'GET http://{{a.u}}:{{a.p}}@$HOST/'])
        assert.match((await stopped(request)).message, /a\.u holds a colon/);
      assert.match((await stopped(header('Digest {{a.v}} {{a.p}}'))).message, /a\.v holds a space/);
    });

    it('leaves a finished Digest answer as it is', async () => {
      answer({ u: 'a: b' });
      const { headers } = await project.sent(A + header('Digest username="{{a.u}}", realm="r"'));
      assert.equal(headers.authorization, 'Digest username="a: b", realm="r"');
    });
  });

  it('is escaped in a part that is JSON without saying so, and in a bare GraphQL operation', async () => {
    answer({ v: 'a"b' });
    const part = '--B\nContent-Disposition: form-data; name="m"\n\n{"v": "{{a.v}}"}\n--B--';
    for (const request of [
      post('multipart/form-data; boundary=B', part),
      `curl $BASE/ -F 'm={"v": "{{a.v}}"}'`,
      post('application/graphql', '{ f(v: "{{a.v}}") }'),
    ])
      assert.match(await bodyOf(A + request), /: "a\\"b"/, request);
  });

  it('has the line ends of a body when its definition comes from a CRLF file', async () =>
    assert.equal(await bodyOf(`@b = {\r\n"a": 1\r\n}\r\n\r\n${post(JSON_TYPE, '{{b}}')}`), '{\n"a": 1\n}'));

  it('cuts nothing off the query of curl -G', async () =>
    assert.equal(await urlOf('@tag = #a\ncurl -G $BASE/ -d q={{tag}} -d dry=1'), '/?q=%23a&dry=1'));

  it('draws no warning for the element that an empty array lacks', async () => {
    const [result] = await project.run(post(JSON_TYPE, '{"id": {{ids}}}'), shared({ ids: [] }));
    assert.deepEqual([result?.outcome, result?.warnings], ['skipped', []]);
  });

  describe('in a URL', () => {
    for (const [written, value, expected] of [
      ['$BASE/?{{a.v}}&z=1', 'x=1&y=2#f', '/?x=1&y=2%23f&z=1'],
      ['$BASE/?f[{{a.v}}]=1', 'x=1&y', '/?f[x%3D1%26y]=1'],
      ['$BASE/?q={{a.v}}41', '100%', '/?q=100%2541'],
      ['$BASE/?q={{&a.v}}', 'x&y=1', '/?q=x&y=1'],
      ['$BASE/?q={{%a.v}}', '%41&', '/?q=%2541%26'],
      ['$BASE{{a.v}}&q={{a.v}}', '/p?n=2', '/p?n=2&q=/p?n=2'],
      ['$BASE{{a.v}}.json', '/p/q', '/p/q.json'],
      ['$BASE/{{a.v}}/x', 'a#b', '/a%23b/x'],
      ['$BASE/{{a.v}}/x', 'who?', '/who%3F/x'],
      ['$BASE/{{a.v}}?dry=1', 'who?', '/who%3F?dry=1'],
      ['$BASE/{{a.v}}&to=/x', 'p?n=2', '/p?n=2&to=/x'],
    ]) {
      it(`${written} with ${value}`, async () => {
        answer({ v: value });
        assert.equal(await urlOf(`${A}GET ${written}`), expected);
      });
    }

    it('takes a whole link, a host, a port and a password', async () => {
      const port = server.host.split(':')[1];
      answer({ link: `${server.base}/p?n=2#top`, host: server.host, port, password: 'p/@#:+' });
      assert.equal(await urlOf(`${A}GET {{a.link}}&m=1`), '/p?n=2&m=1');
      assert.equal(await urlOf(`${A}GET http://{{a.host}}/h`), '/h');
      assert.equal(await urlOf(`${A}GET http://127.0.0.1:{{a.port}}/p`), '/p');
      const { authorization } = (await project.sent(`${A}GET http://ann:{{a.password}}@$HOST/`)).headers;
      assert.equal(atob(authorization!.slice(6)), 'ann:p/@#:+');
    });

    for (const [written, value] of [
      ['$BASE{{a.v}}', '@127.0.0.2/'],
      ['$BASE{{a.v}}', '1/'],
      ['http://127.0.0.1{{a.v}}/', '1'],
      ['http://127.0.0.1{{%a.v}}/', '1'],
      ['http://127.0.0.1:{{a.v}}/', '1@127.0.0.2'],
      ['http://{{a.v}}.localhost/', '127.0.0.2/'],
      ['{{a.v}}://$HOST/', 'http://127.0.0.2/?'],
      ['/x\nHost: $HOST{{a.v}}', '@127.0.0.2'],
    ]) {
      it(`never turns the host of ${JSON.stringify(written)} into another with ${value}`, async () => {
        answer({ v: value });
        assert.match((await stopped(`GET ${written}`)).message, /a\.v would change the host/);
      });
    }

    it('encodes a typed # only in the value of a field', async () => {
      assert.equal(
        await urlOf('@c = #fff\n@q = d=#000\nGET $BASE/?c={{c}}&{{q}}&e=1#fragment'),
        '/?c=%23fff&d=%23000&e=1',
      );
      assert.equal(await urlOf('@p = /page#top\nGET $BASE{{p}}'), '/page');
    });
  });

  describe('in JSON', () => {
    it('stops for data that is not exactly one value, and names its line', async () => {
      for (const v of ['bob', '', '1, "admin": true', '"a": 1']) {
        answer({ v });
        const { message, location } = await stopped(post(JSON_TYPE, '{\n"id": {{a.v}}\n}'));
        assert.deepEqual([/a\.v stands for a JSON value.*\{\{&a\.v\}\}/.test(message), location?.line], [true, 9]);
      }
    });

    it('keeps values, parts of a number and what & asks for', async () => {
      answer({ o: { k: '"' }, cents: '05', members: '"m": 1', s: '"' });
      assert.equal(
        await bodyOf(A + post(JSON_TYPE, '{"o": {{a.o}}, "p": 1.{{a.cents}}, {{&a.members}}, "s": "{{a.s}}"}')),
        '{"o": {"k":"\\""}, "p": 1.05, "m": 1, "s": "\\""}',
      );
    });

    it('stops after a lone backslash, which would change the value', async () => {
      answer({ v: 'new' });
      assert.match((await stopped(post(JSON_TYPE, '{"p": "C:\\{{a.v}}"}'))).message, /follows a backslash/);
    });

    it('knows JSON that only a definition shows, and keeps a line of NDJSON one line', async () => {
      server.routes.a = (_, response) => json(response, '{\n  "v": "\\""\n}');
      assert.equal(await bodyOf(`${A}@b = {"v": "{{a.v}}"}\nPOST $BASE\n\n{{b}}`), '{"v": "\\""}');
      assert.equal(
        await bodyOf(A + post('application/x-ndjson', '{"i":1}\n{{a.response.body.*}}')),
        '{"i":1}\n{"v": "\\""}\n',
      );
    });
  });

  it('in XML keeps a whole body, selected elements and XML from a script, and escapes the rest', async () => {
    server.routes.a = (_, response) =>
      response.writeHead(200, { 'Content-Type': 'text/xml' }).end('<r><t>R&amp;D</t></r>');
    const script = '< {% request.variables.set("x", "<p:b>&amp;</p:b>"); request.variables.set("y", "</e><e>") %}\n';
    const body = '<e k="{{x}}">{{a.response.body.*}}|{{a.response.body./r}}|{{a.response.body./r/t}}|{{x}}|{{y}}</e>';
    assert.equal(
      await bodyOf(A + script + post('text/xml', body)),
      '<e k="&lt;p:b&gt;&amp;amp;&lt;/p:b&gt;"><r><t>R&amp;D</t></r>|<t>R&amp;D</t>|R&amp;D|<p:b>&amp;</p:b>|&lt;/e&gt;&lt;e&gt;</e>',
    );
  });

  it('in a GraphQL argument is one value, also in an operation from a file', async () => {
    answer({ id: 7, s: '"', more: '1) { secret } b: book(id: 2' });
    const files = { 'q.graphql': '{ book(id: {{a.id}}, t: "{{a.s}}") { t } }' };
    const { query } = JSON.parse(await bodyOf(`${A}GRAPHQL $BASE\n\n< q.graphql`, { files }));
    assert.equal(query, '{ book(id: 7, t: "\\"") { t } }');
    assert.match((await stopped('GRAPHQL $BASE\n\n{ book(id: {{a.more}}) { t } }')).message, /not one GraphQL value/);
  });

  it('in a multipart body adds no part and no header', async () => {
    const upload = (name: string, content: string) =>
      post(
        'multipart/form-data; boundary=B',
        `--B\nContent-Disposition: form-data; name="${name}"\n\n${content}\n--B--`,
      );
    answer({ part: 'x\r\n--B\r\n', start: '--B', quote: 'a"; filename="b' });
    assert.match((await stopped(upload('f', '{{a.part}}'))).message, /holds the boundary/);
    assert.match((await stopped(upload('f', '{{a.start}}'))).message, /holds the boundary/);
    assert.match((await stopped(upload('{{a.part}}', 'x'))).message, /line break/);
    assert.match((await stopped(upload('{{a.quote}}', 'x'))).message, /end the quotes/);
  });

  describe('an array', () => {
    const values = shared({ ids: [1, 2], tags: ['a', 'b'], links: ['{{tail}}/1'], tail: 't' });
    const bodies = async (body: string, above = '') => {
      const before = server.seen.length;
      await project.sent(above + post(JSON_TYPE, body), values);
      return server.seen.slice(before).map((request) => request.body);
    };

    it('is a loop for a JSON value only if its elements are JSON', async () => {
      assert.deepEqual(await bodies('[{{ids}}, {{tags}}]'), ['[1, ["a","b"]]', '[2, ["a","b"]]']);
      assert.deepEqual(await bodies('["{{tags}}", {{&ids}}]'), ['["a", [1,2]]', '["b", [1,2]]']);
      assert.deepEqual(await bodies('[{{t}}]', '@t = {{tags}}\n'), ['[["a","b"]]']);
    });

    it('is no loop for a JSON value if a definition holds it', async () =>
      assert.deepEqual(await bodies('[{{o.n}}]', '@o = {"n": [1,2]}\n'), ['[[1,2]]']));

    it('has the placeholders of its elements filled in', async () =>
      assert.deepEqual(await bodies('["{{links}}", "{{links[0]}}", {{&links}}]'), ['["t/1", "t/1", ["t/1"]]']));
  });

  describe('its origin', () => {
    it('lasts through a list, a definition with members and an override', async () => {
      answer({ v: '"&' });
      await project.sent(`${A}# @loop for x of ["k=1&l={{a.v}}", "m=1&n=2"]\nGET $BASE/?{{x}}`);
      assert.deepEqual(server.urls().slice(1), ['/?k=1&l=%22%26', '/?m=1&n=2']);
      assert.equal(
        await urlOf(`${A}@o = {"d": "{{a.v}}", "t": "1&u=2"}\nGET $BASE/?d={{o.d}}&t={{o.t}}`),
        '/?d=%22%26&t=1&u=2',
      );
      const files = { 'b.http': '### b\nGET $BASE/?{{q}}' };
      assert.equal(await urlOf(`import b.http\n${A}run #b (@q=k=1&l={{a.v}})`, { files }), '/?k=1&l=%22%26');
    });

    it('keeps a typed folder typed beside data in a list', async () => {
      answer({ v: 'n' });
      await project.sent(`${A}# @loop for f of ["out/{{a.v}}.json"]\nGET $BASE/\n\n>> {{f}}`);
      assert.ok(project.folder.has('out/n.json'));
    });
  });

  describe('inside another placeholder', () => {
    it('is a key, an index or a literal', async () => {
      answer({
        k: 'it\'s "x"',
        items: [
          { k: 'it\'s "x"', id: 5 },
          { k: 'aaa', id: 6 },
        ],
      });
      const placeholders = [
        "{{a.response.body.$.items[?(@.k=='{{a.k}}')].id}}",
        '{{a.items[?@.k=="{{a.k}}"].id}}',
        '{{a.items[{{i}}].id}}',
        "{{a.items[?match(@.k, 'a{3}')].id}}",
        '{{url_{{i}}}}',
        '{{{{name}}}}',
      ];
      assert.equal(
        await urlOf(`${A}@i = 1\n@url_1 = u\n@name = i\nGET $BASE/${placeholders.join('/')}`),
        '/5/5/6/6/u/1',
      );
    });

    it('cannot choose a variable or rewrite a path if a server gave it', async () => {
      answer({ name: 'HOME', filter: '1||true' });
      project.processVariables = { HOME: 'h' };
      assert.match((await stopped('GET $BASE/{{$processEnv {{a.name}}}}')).message, /cannot choose which variable/);
      assert.match((await stopped('@HOME = h\nGET $BASE/{{{{a.name}}}}')).message, /cannot choose which variable/);
      assert.match((await stopped('GET $BASE/{{a.items[?@.id=={{a.filter}}]}}')).message, /no plain word/);
    });
  });

  it('a placeholder that is not closed stops the send', async () => {
    for (const request of [
      'GET $BASE/{{id}',
      'GET $BASE/{{id/x',
      post(JSON_TYPE, '{"a": "{{id"}'),
      post(FORM_TYPE, 'a={{ id }'),
    ])
      assert.match((await project.refused(`@id = 1\n${request}`)).message, /\{\{id is not closed/);
  });

  describe('warns of', () => {
    it('a typed value that breaks JSON, and of no other', async () => {
      assert.match(
        await warningsOf(`@t = say "hi"\n${post(JSON_TYPE, '{"t": "{{t}}"}')}`),
        /^5: The value of t .*invalid JSON.*\\"/,
      );
      assert.equal(await warningsOf(`@m = "a": 1, "b": 2\n${post(JSON_TYPE, '{ {{m}} }')}`), '');
    });

    it('a typed secret with a plus in a field', async () => {
      const options = shared({ key: 'ab+cd' }, 'http-client.private.env.json');
      assert.match(await warningsOf(post(FORM_TYPE, 'k={{key}}'), options), /^4: The value of key .*\{\{%key\}\}/);
      assert.equal(await warningsOf('GET $BASE/{{key}}?k={{%key}}', options), '');
    });

    it('a .env value that a # cuts', async () => {
      const files = { '.env': 'A=abc # note\nB=abc#def\nC="abc#def"' };
      assert.match(
        await warningsOf('GET $BASE/{{$dotenv B}}', { files }),
        /^2: The value of B in \.env is cut.*quotes/,
      );
      assert.equal(await warningsOf('GET $BASE/{{$dotenv A}}/{{$dotenv C}}'), '');
    });

    it('an empty cell in a path', async () => {
      const rows = [new Map([['id', '""']])];
      assert.match(await warningsOf('DELETE $BASE/books/{{id}}', { rows }), /^1: The value of id is empty/);
      assert.equal(await warningsOf('GET $BASE/books/{{&id}}?q={{id}}', { rows }), '');
    });
  });

  describe('a saved body', () => {
    const SAVED = '{"n":"{{$processEnv HOME}}"}';
    const sendBack = (file: string, mark = '<') => `# @name put\n${post(JSON_TYPE, `${mark} ${file}`)}`;
    beforeEach(() => {
      project.processVariables = { HOME: 'private' };
      server.routes.a = (_, response) => json(response, SAVED);
    });

    it('is no template after any file of the window has saved it', async () => {
      await project.sent('GET $BASE/a\n\n>> out/{{$randomInt 7 8}}.json', { file: 'other.http' });
      assert.equal(await bodyOf(sendBack('out/7.json')), SAVED);
    });

    it('is none where a >> line of the file or an import names it', async () => {
      const saves = '@d = out\nGET $BASE/a\n\n>> {{d}}/x.json\n>> all/';
      const files = {
        'lib/b.http': saves,
        'lib/out/x.json': SAVED,
        'lib/out/x-2.json': SAVED,
        'lib/all/y.json': SAVED,
        'lib/out/mine.json': SAVED,
      };
      for (const file of ['out/x.json', 'out/x-2.json', 'all/y.json'])
        assert.equal(await bodyOf(`import lib/b.http\n${sendBack(`lib/${file}`)}`, { files }), SAVED);
      assert.equal(await bodyOf(`import lib/b.http\n${sendBack('lib/out/mine.json')}`), '{"n":"private"}');
    });

    it('reads no secret even after <@', async () => {
      const [, { error }] = await project.run(`GET $BASE/a\n\n>> x.json\n\n###\n${sendBack('x.json', '<@')}`);
      assert.deepEqual([/holds a saved response/.test(error!.message), server.urls()], [true, ['/a']]);
    });
  });
});
