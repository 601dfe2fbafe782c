import assert from 'node:assert/strict';
import { timeValue } from '../../src/prepare/variables/time';
import type { Question } from '../../src/prepare/variables/context';
import { useProject, type TestRunOptions } from '../support/run';

describe('variables', () => {
  const project = useProject();
  const valueOf = async (template: string, above = '', options?: TestRunOptions) =>
    (await project.sent(`${above}\nPOST $BASE\nContent-Type: text/plain\n\n${template}`, options)).body;
  const errorOf = (template: string, above = '', options?: TestRunOptions) =>
    project.refused(`${above}\nPOST $BASE\n\n${template}`, options);

  it('take the nearest definition above, else the first below', async () => {
    await project.sent('GET $BASE/{{a}}\n###\n@a = 1\n@a = 2\nGET $BASE/{{a}}\n###\n@a = {{a}}3\nGET $BASE/{{a}}');
    assert.deepEqual(project.server.urls(), ['/1', '/2', '/23']);
  });

  it('follow the order of precedence', async () => {
    const files = {
      'http-client.env.json':
        '{"$shared": {"a":0,"b":0,"c":0,"d":0,"e":0,"f":0,"g":0,"h":"shared"}, "dev": {"a":0,"b":0,"c":0,"d":0,"e":0,"f":"public"}}',
      'http-client.env.json.user': '{"dev": {"a":0,"b":0,"c":0,"d":0,"e":"user"}}',
    };
    project.settings = { 'rest-client.environmentVariables': { dev: { f: 0, g: 'settings' } } };
    const script =
      '< {% for (const n of "abcd") client.global.set(n, "global"); for (const n of "ab") request.variables.set(n, "request") %}';
    const options = { files, environment: 'dev', variables: new Map([['a', 'var']]) };
    const text = await valueOf(
      '{{a}} {{b}} {{c}} {{d}} {{e}} {{f}} {{g}} {{h}}',
      `@a = file\n@b = file\n@c = file\n${script}`,
      options,
    );
    assert.equal(text, 'var request file global user public settings shared');
  });

  it('name an undefined one, its line and the environments that have it', async () => {
    const files = { 'http-client.env.json': '{"dev": {}, "qa": {"b": 1}, "live": {"b": 1}}' };
    const { message, location, remedies } = await errorOf('{{a}}', '\n@a = {{b}}', { files, environment: 'dev' });
    assert.match(message, /b is not defined in the environment dev.*qa, live/);
    assert.deepEqual([location?.line, location?.column, remedies], [2, 6, [{ kind: 'selectEnvironment' }]]);
  });

  it('name a cycle', async () => {
    assert.match((await errorOf('{{a}}', '@a = {{b}}\n@b = {{c}}\n@c = {{a}}')).message, /a → b → c → a/);
    assert.match((await errorOf('{{a}}', '@a = {{a}}')).message, /a refers to itself/);
  });

  it('refuse a value that explodes, or nests too deeply', async () => {
    const chain = (count: number, value: (next: string) => string) =>
      Array.from({ length: count }, (_, i) => `@v${i} = ${value(`{{v${i + 1}}}`)}`).join('\n') + `\n@v${count} = x`;
    assert.match(
      (
        await errorOf(
          '{{v0}}',
          chain(40, (next) => next.repeat(9)),
        )
      ).message,
      /limit of 64 MB/,
    );
    assert.match(
      (
        await errorOf(
          '{{v0}}',
          chain(5000, (next) => next),
        )
      ).message,
      /limit of 100/,
    );
  });

  it('leave braces that are no placeholder', async () => {
    assert.equal(
      await valueOf('{{{a}}} {{}} {{"k":1}} \\{\\{a\\}\\} \\}\\} {{ a', '@a = 1'),
      '{1} {{}} {{"k":1}} {{a}} \\}\\} {{ a',
    );
  });

  it('reach into objects, with exact numbers', async () => {
    const files = {
      'http-client.env.json':
        '{"$shared": {"o": {"n": 1.10, "list": [{"id": 9007199254740993123,},], "t": "{{o.n}}"}}}',
    };
    assert.equal(
      await valueOf('{{o.t}} {{o.list[0].id}} {{f.a}}', '@f = {"a": "b"}', { files }),
      '1.10 9007199254740993123 b',
    );
  });

  describe('prompts', () => {
    it('are asked on each send, masked for a secret, and answered by --var', async () => {
      const asked: Question[] = [];
      project.host.ask = async (question) => (asked.push(question), `{{${question.name}}}`);
      const above = '# @prompt user Who is it?\n# @prompt Password\n# @prompt given\n@both = {{user}}:{{Password}}';
      const [{ attempt }] = await project.run(`${above}\nPOST $BASE\n\n{{both}} {{given}}`, {
        variables: new Map([['given', 'g']]),
      });
      assert.deepEqual(asked, [
        { name: 'user', hint: 'Who is it?', masked: false },
        { name: 'Password', hint: undefined, masked: true },
      ]);
      assert.equal(attempt.secrets.mask(project.server.last().body), '{{user}}:•••••• g');
    });

    it('cancel the run when dismissed', async () => {
      project.host.ask = async () => undefined;
      const results = await project.run('# @prompt a\nGET $BASE\n###\nGET $BASE');
      assert.deepEqual([results.map(({ outcome }) => outcome), project.server.seen], [['cancelled'], []]);
    });
  });

  describe('dynamic ones', () => {
    for (const [template, pattern] of [
      ['{{$guid}} {{$uuid}} {{$random.uuid}}', /^([\da-f-]{36}) (?!\1)[\da-f-]{36} [\da-f-]{36}$/],
      ['{{$randomInt}} {{$randomInt -5 -4}} {{$random.integer(7, 8)}} {{$random.integer(1)}}', /^\d{1,3} -5 7 0$/],
      ['{{$random.float(2, 3)}} {{$random.email}}', /^2(\.\d+)? [a-z]+@example\.com$/],
      [
        '{{$random.alphabetic(3)}} {{$random.alphanumeric(4)}} {{$random.hexadecimal(5)}}',
        /^[a-zA-Z]{3} \w{4} [\da-f]{5}$/,
      ],
      ['{{$timeStamp}} {{$isoTimestamp}} {{$localDatetime iso8601}}', /^\d{10} \S+\.\d{3}Z \S+[+-]\d\d:\d\d$/],
    ] as const) {
      it(template, async () => assert.match(await valueOf(template), pattern));
    }

    it('format and shift the time', () => {
      const now = new Date('2031-01-31T09:15:07.123Z');
      const datetime = (text: string) => timeValue('$datetime', text, now);
      assert.equal(timeValue('$timestamp', '-1 h', now), String(Math.floor(now.getTime() / 1000) - 3600));
      assert.equal(datetime('iso8601 1 M'), '2031-02-28T09:15:07.123Z');
      assert.equal(datetime('rfc1123 -2 d'), 'Wed, 29 Jan 2031 09:15:07 GMT');
      assert.equal(datetime("'dddd DD.MM.YY [at] H' 1 w"), 'Friday 07.02.31 at 9');
      assert.equal(datetime('"yyyy-MM-ddTHH:mm:ss.fffK \'day\' d tt"'), '2031-01-31T09:15:07.123Z day 31 AM');
      assert.throws(() => datetime('tomorrow'), /cannot use "tomorrow"/);
    });

    it('keep one value for a run inside a definition, and get a new one for the next', async () => {
      const text = '@id = {{$guid}}\nGET $BASE/{{id}}\n###\nGET $BASE/{{id}}';
      await project.sent(text);
      await project.sent(text);
      const [a, b, c] = project.server.urls();
      assert.ok(a === b && b !== c);
    });

    it('show a script the value that is then sent', async () => {
      const { headers, body } = await project.sent(
        '< {% request.variables.set("seen", request.body.tryGetSubstituted()) %}\nPOST $BASE\nSeen: {{seen}}\n\n{{$guid}}',
      );
      assert.equal(headers.seen, body);
    });

    it('read the process and the nearest .env, as secrets', async () => {
      project.processVariables = { ONE: 'process' };
      const files = {
        '.env': 'A=plain\nB="base"',
        '.env.dev': 'B=over # why',
        'http-client.env.json': '{"dev": {"key": "ONE"}}',
      };
      const [{ attempt }] = await project.run(
        'POST $BASE\n\n{{$processEnv %key}} {{$env.ONE}} {{$dotenv A}} {{$dotEnv B}}',
        { file: 'sub/a.http', files, environment: 'dev' },
      );
      assert.equal(project.server.last().body, 'process process plain over');
      assert.doesNotMatch(attempt.secrets.mask(project.server.last().body), /\w/);
    });

    for (const [template, cause] of [
      ['{{$processEnv NOPE}}', /NOPE is not set/],
      ['{{$processEnv constructor}}', /is not set/],
      ['{{$dotenv NOPE}}', /no \.env file/],
      ['{{$random.name.firstName}}', /Faker.*not supported/],
      ['{{$aadToken}}', /not supported/],
      ['{{$randomInt 5 1}}', /cannot use "5 1"/],
      ['{{$nope}}', /\$nope/],
      ['{{ a.map(f) }}', /JavaScript.*not supported/],
    ] as const) {
      it(`refuse ${template}`, async () => assert.match((await errorOf(template)).message, cause));
    }
  });
});
