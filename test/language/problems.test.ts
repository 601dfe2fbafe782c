import assert from 'node:assert/strict';
import { environments, useLanguage } from './support';

const JSON_POST = 'POST $BASE/\nContent-Type: application/json\n\n';

describe('problems', () => {
  const language = useLanguage();
  const { project, problems, clean, findings } = language;

  describe('agree with the engine', () => {
    const files = {
      ...environments({ dev: { user: { name: 'ann' }, url: '{{nowhere}}/x', ping: '{{pong}}' }, prod: { only: '1' } }),
      'broken.http': 'import ./gone.http',
    };
    const refused = {
      'GET $BASE/{{nope}}': 'undefined-variable nope',
      'GET $BASE/{{only}}': 'undefined-variable only',
      'GET $BASE/{{user.nmae}}': 'undefined-variable user.nmae',
      'GET $BASE/{{url}}': 'undefined-variable url',
      '@a = {{b}}/1\nGET $BASE/{{a}}': 'undefined-variable b',
      '# @loop for x of list\nGET $BASE/{{x}}': 'undefined-variable list',
      'GET $BASE/{{Math.random()}}': 'undefined-variable Math.random()',
      'GET $BASE/{{login.response.body.$.id}}': 'undefined-request login.response.body.$.id',
      '# @ref login\nGET $BASE/': 'undefined-request login',
      'run #login': 'undefined-request login',
      '@a = {{b}}\n@b = {{a}}\nGET $BASE/{{a}}': 'variable-cycle a',
      '@a = {{a}}/x\nGET $BASE/{{a}}': 'variable-cycle a',
      '@pong = {{ping}}\nGET $BASE/{{pong}}': 'variable-cycle ping',
      'GET $BASE/{{$nothing}}': 'dynamic-variable $nothing',
      'GET $BASE/{{$random.name.firstName}}': 'dynamic-variable $random.name.firstName',
      'GET $BASE/{{$randomInt a b}}': 'dynamic-variable $randomInt a b',
      'GET $BASE/{{$shared nope}}': 'dynamic-variable $shared nope',
      'GET $BASE/{{$auth.token("x")}}': 'dynamic-variable $auth.token("x")',
      'POST $BASE/\n\n< ./gone.bin': 'missing-file ./gone.bin',
      'curl $BASE/ -F f=@gone.bin': 'missing-file',
      '< ./gone.js\nGET $BASE/': 'missing-file ./gone.js',
      'run ./gone.http': 'missing-file ./gone.http',
      'import ./gone.http\nGET $BASE/{{theirs}}': 'broken-import ./gone.http',
      'import ./broken.http\nGET $BASE/': 'broken-import ./broken.http',
      'GET $BASE/\n\n?? status is 200': 'invalid-assertion status is 200',
      'GET $BASE/\nAuthorization: NTLM ann pw': 'unsupported Authorization: NTLM ann pw',
      'GET /path': 'missing-host /path',
      'GRPC $HOST/a.B/C\n\n{"a": 1}': 'unsupported GRPC',
    };
    for (const [text, expected] of Object.entries(refused)) {
      it(`on refusing ${JSON.stringify(text)}`, async () => {
        const options = { files, environment: 'dev' };
        const [problem, ...others] = await problems(text, options);
        assert.ok(problem?.startsWith(`error ${expected}`), problem);
        assert.deepEqual(others, []);
        const [{ message }] = await findings(text, options);
        const { message: refusal } = await project.refused(text, options);
        if (!expected.startsWith('variable-cycle')) assert.ok(message.endsWith(refusal), `${message}\n${refusal}`);
      });
    }

    const sent = [
      'GET $BASE/{{below}}\n\n###\n@below = 1',
      'GET $BASE/{{user.name}}/{{$.user.name}}/{{$dev user}}',
      '@user = {{user}}\n@path = a\n@path = {{path}}/b\nGET $BASE/{{path}}',
      '# @loop for item of [{"id": 1}]\nGET $BASE/{{item.id}}/{{$index}}',
      '# @name login\nGET $BASE/\n\n###\nGET $BASE/{{login.response.headers.date}}',
      '< {% request.variables.set("a", 1) %}\nGET $BASE/{{a}}',
      '< ./set.js\nGET $BASE/{{fromFile}}/{{fromModule}}',
      '< {% for (const n of [1]) client.global.set("id" + n, n) %}\nGET $BASE/{{id1}}',
      '< {% const store = client.global; store.set("b", 1) %}\nGET $BASE/{{b}}',
      '# @no-substitution\nPOST $BASE/\nContent-Type: text/plain\n\n{{plain}}',
      '# {{commented}}\nGET $BASE/\\{\\{literal\\}\\}',
      '@host = $BASE\nGET /path',
      'GET $BASE/\n\n>> ./out/a.bin\n\n###\nPOST $BASE/\n\n< out/a.bin',
      '@options = region:r service:s\nGET $BASE/\nAuthorization: AWS id {{user.name}} {{options}}',
    ];
    for (const text of sent) {
      it(`on sending ${JSON.stringify(text)}`, async () => {
        const scripts = {
          'set.js': 'import "./more.js"; request.variables.set("fromFile", 1)',
          'more.js': "client.global.set('fromModule', 2)",
        };
        const options = { files: { ...files, ...scripts }, environment: 'dev' };
        await clean(text, options);
        await project.sent(text, options);
      });
    }
  });

  describe('of variables', () => {
    it('accept what some environment defines while none is chosen', async () => {
      const files = {
        ...environments({ dev: { id: '1', Security: { Auth: { api: { 'Client ID': '{{later}}' } } } }, prod: {} }),
        '.env.dev': 'KEY=1',
      };
      const text = 'GET $BASE/{{id}}/{{$auth.token("api")}}/{{$dotenv KEY}}';
      await clean(text, { files });
      assert.deepEqual(await problems(text, { environment: 'prod' }), [
        'error undefined-variable id',
        'error dynamic-variable $auth.token("api")',
        'warning dynamic-variable $dotenv KEY',
      ]);
    });

    it("accept httpYac's short form, --var, and a prompt for its own request alone", async () => {
      await clean('# @name login\nGET $BASE/\n\n###\nGET $BASE/{{login.token}}');
      await clean('GET $BASE/{{id}}', { variables: new Map([['id', '1']]) });
      const text = '@url = $BASE/{{otp}}\n# @prompt otp\nGET {{url}}\n';
      await clean(text);
      assert.deepEqual(await problems(`${text}\n###\nGET {{url}}`), ['error undefined-variable otp']);
    });

    it('accept what files nearby set, pass on or define for an import', async () => {
      const files = {
        'auth/login.http': 'GET $BASE/\n\n> ./keep.js',
        'auth/keep.js': 'client.global.set(`token`, 1)',
        'suite.http': 'import ./main.http\n@theirs = 1\nrun ./main.http (@id=1)',
      };
      await clean('@shared = {{theirs}}\nGET $BASE/{{token}}/{{id}}', { files });
      assert.deepEqual(await problems('GET $BASE/{{theirs}}'), ['error undefined-variable theirs']);
    });

    it('only warn where a script nearby sets names that cannot be read', async () => {
      const files = { 'a.http': 'GET $BASE/\n\n> {% for (const k in response.body) client.global.set(k, 1) %}' };
      assert.deepEqual(await problems('GET $BASE/{{id}}', { files }), ['warning undefined-variable id']);
    });

    it('do not take a header or a read for a variable that is set', async () => {
      const script = '< {% client.global.headers.set("a", client.global.get("a")); client.global\n.set("b", 1) %}';
      assert.deepEqual(await problems(`${script}\nGET $BASE/{{a}}{{b}}`), ['error undefined-variable a']);
    });

    it('only warn in an unused definition and a disabled request', async () => {
      assert.deepEqual(await problems('@a = {{x}}\n# @disabled\nGET $BASE/{{y}}'), [
        'warning undefined-variable x',
        'warning undefined-variable y',
      ]);
    });

    it('find a cycle that exists only below a second definition', async () => {
      const text = '@a = 1\n@b = {{a}}\nGET $BASE/{{b}}\n\n###\n@a = {{b}}\nGET $BASE/{{b}}';
      assert.match((await findings(text))[0].message, /circle: b → a → b/);
    });

    it('refuse endless nesting without expanding anything', async () => {
      const chain = (count: number, value: (next: string) => string) =>
        Array.from({ length: count }, (_, n) => `@v${n} = ${value(`{{v${n + 1}}}`)}\n`).join('') +
        `@v${count} = x\nGET $BASE/{{v0}}`;
      assert.match((await findings(chain(5000, (next) => next)))[0].message, /deeper than the limit/);
      await clean(chain(60, (next) => next + next));
    });

    it('mark a placeholder of a curl command where it stands', async () => {
      assert.deepEqual(await problems('curl $BASE/ -d "{\\"a\\": \\"{{nope}}\\"}"'), ['error undefined-variable nope']);
    });

    it('read no process variable and no file outside in Restricted Mode', async () => {
      project.trusted = false;
      project.processVariables.HERE = 'yes';
      const found = await findings('POST $BASE/{{$processEnv HERE}}\n\n< ../outside.txt');
      assert.deepEqual(
        found.map(({ severity, message }) => [severity, /not trusted/.test(message)]),
        [
          ['warning', true],
          ['warning', true],
        ],
      );
    });
  });

  it('name the line of a broken environment file, and nothing that it may define', async () => {
    const files = { 'http-client.env.json': '{\n  "dev": {\n    "id" 1\n  }\n}' };
    const [{ code, related }, ...others] = await findings('GET $BASE/{{id}}', { files });
    assert.deepEqual(
      [code, related?.file, related?.line],
      ['broken-environment', project.folder.path('http-client.env.json'), 3],
    );
    assert.deepEqual(others, []);
  });

  it('warn of a repeated name, but not of a repeated title', async () => {
    const request = '### Same\n# @name one\nGET $BASE/\n\n';
    assert.deepEqual(await problems(request + request), ['warning duplicate-name one']);
  });

  describe('of JSON', () => {
    const invalid = {
      '{\n  "a": 1,\n}': ',',
      '{\n  "a": 1 // one\n  "b": 2\n}': '"b"',
      "{'a': 1}": "'a'",
      '{"a": "{{$guid}}", "b": yes}': 'yes',
      '{"a": "C:\\dir"}': '"C:\\dir"',
      '{"a": [1]': ']',
    };
    for (const [body, marked] of Object.entries(invalid)) {
      it(`mark ${marked} in ${JSON.stringify(body)}, which is still sent`, async () => {
        assert.deepEqual(await problems(JSON_POST + body), [`warning invalid-json ${marked}`]);
        await project.sent(JSON_POST + body);
      });
    }

    it('allow comments, escaped braces, and placeholders for values, names and members', async () => {
      const bodies = [
        '{\n  // one\n  "a": 1, /* two */ "b": "http://x"\n}',
        '{"a": {{v}}, "b": -{{v}}.{{v}}, "c": "{{$datetime "YYYY"}}"}',
        '{ {{v}}: 1, {{v}} }',
        '{"a": 1 {{v}} }',
        '{"a": "\\{\\{x\\}\\}"}',
        '{"a":\u00a01}',
        '{{v}}',
      ];
      for (const body of bodies) await clean(`@v = 1\n${JSON_POST}${body}`);
    });

    it('survive any depth', async () => {
      assert.ok((await problems(JSON_POST + '['.repeat(200_000))).length <= 1);
    });

    it('miss a Content-Type unless something supplies one', async () => {
      const text = 'POST $BASE/\n\n{"a": 1}';
      assert.deepEqual(await problems(text), ['warning missing-content-type {"a": 1}']);
      await clean('@type = Content-Type: application/json\nPOST $BASE/\n{{type}}\n\n{"a": 1}');
      await clean(text, { files: environments({ dev: { $headers: { 'content-type': 'application/json' } } }) });
      project.settings['rest-client.defaultHeaders'] = { 'Content-Type': 'application/json' };
      await clean(text, { files: environments({}) });
    });
  });

  it('notice headers below the blank line, but not text that resembles them', async () => {
    assert.deepEqual(await problems(`${JSON_POST}Accept: */*\n\n{}`), ['warning header-in-body Accept: */*']);
    await clean('POST $BASE/\nContent-Type: text/plain\n\nAccept: my apologies');
    await clean('POST $BASE/\n\nname: yaml');
  });

  describe('of secrets', () => {
    const key = 'k9Qz7Lm2Vx8Rt4Wn6Yb1';

    it('find them in definitions, headers, queries and bodies, and never repeat them', async () => {
      const texts = [
        `@apiKey = ${key}`,
        `@token = Bearer ${key}`,
        `GET $BASE/\nAuthorization: Bearer ${key}`,
        `GET $BASE/\nAuthorization: AWS AKID ${key} region:x`,
        `GET $BASE/\nX-API-Key: ${key}`,
        `GET $BASE/?a=1&access_token=${key}&b=2`,
        `${JSON_POST}{"client_secret": "${key}"}`,
        `POST $BASE/\nContent-Type: application/x-www-form-urlencoded\n\na=1\n&client_secret=${key}`,
        `curl $BASE/ -H 'Authorization: Bearer ${key}'`,
      ];
      for (const text of texts) {
        assert.deepEqual(await problems(text), [`warning literal-secret ${key}`], text);
        assert.ok(!(await findings(text))[0].message.includes(key));
      }
      assert.deepEqual(await problems('GET $BASE/\nAuthorization: Basic ann:hunter2'), ['hint literal-secret hunter2']);
    });

    it('leave stand-ins, variables and paging tokens alone', async () => {
      for (const value of ['<token>', 'YOUR_TOKEN_HERE', 'xxxxxxxxxxxxxxxxxxxx', '{{$guid}}', 'changeme'])
        await clean(`@token = ${value}\nGET $BASE/\nAuthorization: Bearer ${value}`);
      await clean(`@id = ${key}\nGET $BASE/?pageToken=${key}\nAuthorization: Basic authenticated:`);
    });
  });
});
