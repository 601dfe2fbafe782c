// Nothing that is written is dropped, or given to the wrong request, without a word.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { withoutJsonComments } from '../../src/syntax/json-comments';
import { requestsOfMarkdown } from '../../src/syntax/markdown';
import { multipartMistakes } from '../../src/syntax/multipart';
import { parse, reparse } from '../../src/syntax/parser';
import { detachedToken } from '../../src/syntax/placeholders';
import { urlAsWritten } from '../../src/syntax/request-templates';
import { mixedLines } from './mixed-lines';

const DIGEST = `# @sha256 ${'a'.repeat(64)}`;
const PART = 'Content-Disposition: form-data; name="f"';
const post = (type: string, body: string) => `POST /a\n${type && `Content-Type: ${type}\n`}\n${body}`;
const multipart = (body: string) => post('multipart/form-data; boundary=B', body);
const first = (text: string) => parse(text).requests[0];
const outline = (text: string) => parse(text).requests.map((request) => `${request.method} ${urlAsWritten(request)}`);
const body = (text: string) =>
  first(text)
    .body?.lines.map((line) => (line.kind === 'line' ? line.text : `< ${line.path.text}`))
    .join('\n');

/** Those of the first request, or of the whole text, as `severity code line`. */
function problems(text: string, of: 'request' | 'text' = 'request') {
  const document = parse(text);
  return (of === 'text' ? document : document.requests[0]).problems
    .filter(({ severity }) => severity !== 'hint')
    .map(({ severity, code, start }) => `${severity} ${code} ${document.lines.textOf(document.lines.lineAt(start))}`);
}

function table(cases: [text: string, ...expected: string[]][], of?: 'text') {
  for (const [text, ...expected] of cases)
    it(JSON.stringify(text), () => assert.deepEqual(problems(text, of), expected));
}

describe('a body that `###` cuts', () => {
  const CUT = 'error cut-body ### Two';
  table([
    [post('text/markdown', '# One\n\nText\n\n### Two\n\nMore text'), CUT],
    [post('text/markdown', '### Two\n\nMore text'), CUT],
    [post('text/markdown', 'Text\n### Two\n\n### Three\n\nMore text'), CUT],
    [post('text/markdown', 'Text\n### Two\n```\nGET /books\n```'), CUT],
    [post('', 'Text\n### Two\nSee\nhttps://example.com'), CUT],
    [post('application/yaml', 'a: 1\n### Two\nb: 2'), CUT],
    [post('application/json', '{\n"a": 1,\n### Two\n"b": 2\n}'), 'error cut-body ### Two'],
    [post('application/xml', '<a>\n### Two\n</a>'), CUT],
    [post('application/x-www-form-urlencoded', 'a=1\n### Two\n&b=2'), CUT],
    [post('application/x-ndjson', '{}\n### Two\n{}'), CUT],
    ['GET /a\n### Two\nAuthorization: Bearer a', CUT],
    [post('application/json', '### Two\n{}'), CUT],
    ['GRAPHQL /a\n\n{\n### Two\nb\n}', CUT],
    [post('application/json', '{}\n### Two\nSome notes')],
    [post('application/xml', '<a>\n</a>\n### Two\nSome notes')],
    [post('text/plain', '< a.txt\n### Two\nSome notes')],
    [post('text/plain', 'Text\n\n?? status == 200\n### Two\nSome notes')],
    [post('text/plain', 'Text\n### Two\n# GET /old\n\n###')],
    [post('text/plain', 'Text\n### Two\nSome notes\nGET /b')],
    [post('text/plain', 'Text\n### Two\nrun #a\n### Three\nSome notes')],
    ['GET /a\n### Two\nSome notes'],
  ]);

  it('does not send a link in the rest as a request either', () => {
    const { requests } = parse(post('', 'Text\n### Two\nSee\nhttps://example.com'));
    assert.equal(requests[1].problems[0].severity, 'error');
  });

  it('does not run on from one Markdown fence into the next', () => {
    const fenced = (text: string) => `\`\`\`http\n${text}\n\`\`\`\n`;
    assert.deepEqual(problems(requestsOfMarkdown(fenced(post('text/plain', 'a')) + fenced('Accept: text/plain'))), []);
  });
});

describe('a `#` line at an end of a body', () => {
  const DROPPED = 'warning dropped-text # Two';
  table([
    [post('text/markdown', 'One\n\n# Two'), DROPPED],
    [post('text/plain', 'One\n\n# Two\n\n?? status == 200'), DROPPED],
    [post('text/markdown', 'One\n\n# Two\n\n### Three\n\n###\nGET /b'), DROPPED],
    [post('text/markdown', 'One\n\n### Two\n'), 'warning dropped-text ### Two'],
    [post('text/markdown', 'One\n\n# Two\n\n### Three\n\nMore text'), 'error cut-body ### Three'],
    [post('text/markdown', 'One\n\n###\n')],
    [post('text/markdown', 'One\n\n### Two\nGET /b')],
    [post('text/markdown', 'One\n\n### Two\n# GET /b')],
    [post('text/markdown', 'One\n\n### Two\n@a = 1')],
    [post('text/plain', 'One\n\n### Two')],
    [post('text/plain', 'One\n\n# -----\n# Part two\n# -----')],
    [post('text/plain', 'One\n\n// Two\n# Three')],
    [post('text/plain', 'One\n\n# It is there\n?? status == 200')],
    [post('text/plain', 'One\n\n# ?? status == 200')],
    [post('text/plain', 'One\n\n# Later\n# GET /b')],
    [post('text/plain', '< ./a.txt\n\n# Two')],
    [post('application/json', '{}\n\n# Two')],
  ]);

  it('is sent where it names the format', () => {
    assert.equal(body(post('application/x-sh', '#!/bin/sh\necho')), '#!/bin/sh\necho');
    assert.equal(body(post('application/yaml', '#cloud-config\n\na: 1')), '#cloud-config\n\na: 1');
    assert.equal(body(post('application/yaml', '# note\na: 1')), 'a: 1');
  });
});

describe('a definition that goes on below, but is not JSON', () => {
  for (const value of ['query {\n  a\n}', '<a>\n<b/>\n</a>', '"one\ntwo"', 'one \\\n  two'])
    it(JSON.stringify(value), () => assert.equal(parse(`@a = ${value}\n###\nGET /`).variables[0].isUnclosed, true));
  table(
    [['@a = "\nGET /'], ['@a = <b>\n/path'], ['@a = (\n< {% 1 %}\nGET /'], ['GET /\n@a = x (\nAccept: a/b']],
    'text',
  );
});

describe('a multipart body', () => {
  const notes = `--B\n${PART}\n\n### One\n\nGET /inner\n\n######\n?? status == 1\n--B\n${PART}\n\n### Two\n--B--`;
  for (const type of ['multipart/form-data; boundary=B', 'multipart/mixed; boundary="B"', '{{type}}']) {
    it(`holds \`###\` up to its closing delimiter, as ${type}`, () => {
      const text = `${post(type, notes)}\n\n?? status == 200\n###\nGET /b`;
      assert.deepEqual([body(text), outline(text), problems(text, 'text')], [notes, ['POST /a', 'GET /b'], []]);
      assert.equal(first(text).assertions[0].text, 'status == 200');
    });
  }

  it('does not swallow the next request with the same boundary', () => {
    const text = `${multipart(`--B\n${PART}\n\na`)}\n###\nGET /b\n###\n${multipart(`--B\n${PART}\n\nb\n--B--`)}`;
    assert.deepEqual([outline(text).length, problems(text, 'text')], [3, ['warning unclosed-multipart a']]);
  });

  table([
    [post('multipart/form-data; boundary=--B', `--B\n${PART}\n\na\n--B--`), 'error wrong-delimiter --B'],
    [multipart(`--C\n${PART}\n\na\n--C--`), 'error wrong-delimiter --C'],
    [multipart(`B\n${PART}\n\na\nB--`), 'error wrong-delimiter B'],
    [multipart(`  --B\n${PART}\n\na\n  --B--`), 'error wrong-delimiter   --B'],
    [multipart(`--B\n${PART}\n\na\n----B\n${PART}\n\nb\n--B--`), 'error wrong-delimiter ----B'],
    [multipart(`--B\n${PART}\n\na\n--B-`), 'error wrong-delimiter --B-'],
    [multipart(`--B\n${PART}\n\na\n--B--\n${PART}\n\nb\n--B--`), 'error wrong-delimiter --B--'],
    [multipart(`--B\n${PART}\n\na\n--B`), 'warning unclosed-multipart --B'],
    [multipart(`--B\n${PART}\n< a.txt\n--B--`), 'error part-without-blank-line < a.txt'],
    [multipart(`--B\n${PART}\nvalue\n\n--B--`), 'error part-without-blank-line value'],
    [multipart(`--B\n${PART}\n{{value}}\n--B--`), 'error part-without-blank-line {{value}}'],
    [multipart(`--B\n${PART}\n{"a": 1}\n--B--`), 'error part-without-blank-line {"a": 1}'],
    [multipart(`--B\n${PART}\n// note\n\na\n--B--`), 'warning part-without-blank-line // note'],
    [multipart(`--B\n\n${PART}\n\na\n--B--`), `error part-header-in-content ${PART}`],
    [post('multipart/form-data', `--B\n${PART}\n\na\n--B--`), 'error missing-boundary --B'],
    [post('multipart/form-data', '{"a": 1}'), 'warning missing-boundary {"a": 1}'],
    [multipart(`preamble\n--B  \n${PART};\n  filename="a"\n{{more}}\n\n- b\nc\n--B\n${PART}\n\n--B--`)],
    [multipart('< whole.bin')],
    [multipart('--B\n< part.txt\n--B--')],
    [post('multipart/form-data; boundary={{b}}', `--B\n${PART}\n\na\n--B--`)],
    [post('multipart/form-data;\n  boundary=B', `--B\n${PART}\n\na\n--B--`)],
  ]);

  it('can be judged once a variable has given its Content-Type', () => {
    const { body } = first(post('{{type}}', `--B\n${PART}\n\na\n--B--`));
    const codes = (type: string) => multipartMistakes(body!, type).map(({ code }) => code);
    assert.deepEqual(['multipart/x; boundary=B', 'multipart/x; boundary=C', 'multipart/x'].map(codes), [
      [],
      ['wrong-delimiter'],
      ['missing-boundary'],
    ]);
  });
});

describe('a definition that opens a bracket', () => {
  const values = (text: string) => parse(text).variables.map(({ value }) => value.text);
  const BOOK = '{\n  "a": "}",\n\n  "b": [{{n}},\n1.5]\n}';

  it('goes on to its closing bracket, wherever a definition may stand', () => {
    const definition = `@x = ${BOOK}`;
    for (const text of [
      `${definition}\nGET /a`,
      `GET /a\n${definition}\nA: 1`,
      `GET /a\n\n${definition}`,
      `GET /a\n\n?? status == 200\n${definition}`,
    ])
      assert.deepEqual([values(text), outline(text), body(text), problems(text)], [[BOOK], ['GET /a'], undefined, []]);
    assert.deepEqual(values('@a = [\r\n1\r\n]\r\n@b = 2'), ['[\r\n1\r\n]', '2']);
  });

  it('stays one line if it is only a bracket, or is closed there', () => {
    const text = '@open = {\n@close = }\n@list = [http://a]\n@pw = [x9\nhttp://a/';
    assert.deepEqual([values(text), outline(text)], [['{', '}', '[http://a]', '[x9'], ['GET http://a/']]);
    assert.ok(parse(text).variables.every(({ isUnclosed }) => !isUnclosed));
  });

  it('is an error if it goes on and never closes', () => {
    const text = '@x = {\n  "a": 1\n\nPOST /a\n\n{{x}}}';
    assert.equal(problems(text)[0], 'error unclosed-definition @x = {');
    assert.equal(parse(text).variables[0].isUnclosed, true);
  });
});

describe('a header without its colon', () => {
  for (const line of ['cookie a=b', 'accept application/json', 'if-none-match "a"'])
    table([[`POST /a\n${line}\n\ntext`, `error missing-colon ${line}`]]);
  table([['POST /a\naccept the terms']]);
  for (const line of [
    'X-Note plain',
    'Authorization Bearer abc',
    'content-type application/json',
    'Content-Type=application/json',
    'Accept： */*',
  ])
    table([[`POST /a\nA: 1\n${line}`, `error missing-colon ${line}`]]);
  table([
    ['POST /a\ntoken abc\nX-B: 1', 'error missing-colon token abc'],
    ['POST /a\nContent Type: a/b\n\n{}', 'error missing-colon Content Type: a/b'],
    ['POST /a\n"Accept": "a/b"\nB: 1', 'error missing-colon "Accept": "a/b"'],
    ['GET /a\n  Accept */*', 'error missing-colon   Accept */*'],
    ['GET /a\n  A: 1\n  X-Note plain', 'error missing-colon   X-Note plain'],
    ['GET /a\nAuthorization: Bearer\nabc', 'warning unexpected-body abc'],
    ['GET /a\nA: 1\n&b=2', 'warning unexpected-body &b=2'],
    ['GET /a\n\n?b=2', 'warning unexpected-body ?b=2'],
    ['GET /a\n\nhttp://b/', 'warning unexpected-body http://b/'],
    ['GET /a\nA: 1,\n  Content-Type and more'],
    ['POST /a\nA: 1\nuser-name=ann'],
    ['POST /a\nA: 1\nplain text\n\nmore'],
    ['GRAPHQL /a\nquery A {\nb: c\n}'],
  ]);
});

describe('a command below a request', () => {
  it('is a statement of its own after an empty or complete body', () => {
    for (const start of ['GET /a\n', 'GET /a\n\n', `${post('application/json', '{}')}\n\n`]) {
      const { requests } = parse(`${start}# @name b\ncurl -X DELETE http://b/`);
      assert.deepEqual([requests[1].method, requests[1].name?.text], ['DELETE', 'b']);
      assert.equal(parse(`${start}run ./b.http # all of it`).runs[0].target.text, './b.http');
      assert.equal(parse(`${start}import ./b.http`).imports.length, 1);
    }
  });

  table([
    [post('', 'curl http://b/'), 'error missing-separator curl http://b/'],
    [post('', 'text\n\nrun #b'), 'error missing-separator run #b'],
    [post('application/x-www-form-urlencoded', 'a=1\ncurl http://b/'), 'error missing-separator curl http://b/'],
    [multipart(`--B\n${PART}\n\na\n--B--\n\ncurl -I b`), 'error missing-separator curl -I b'],
    [post('text/plain', 'text\n\ncurl http://b/'), 'warning missing-separator curl http://b/'],
    [post('application/xml', '<a/>\n\nGET /b'), 'warning missing-separator GET /b'],
    ['GET /a\n\nHTTP/1.1 200 OK\n\nGET /b', 'warning missing-separator GET /b'],
    [post('text/plain', 'curl http://b/')],
    [post('text/x-sh', 'set -e\n\ncurl http://b/')],
    [post('', 'curl is a tool')],
  ]);

  it('is the body where a text body was announced', () => {
    for (const line of ['curl http://b/', 'import ./b.http', 'Run #one', 'Run #1 has failed'])
      assert.equal(body(post('text/plain', line)), line);
  });
});

describe('a `run` line', () => {
  it('may have a comment after its file or its overrides', () => {
    const { runs } = parse('run #a (@b=1) # c\nrun ./d.http // e (f)\nrun #List (all) #2\nrun #g (@h=f(x) # y)');
    assert.deepEqual(
      runs.map(({ target, overrides }) => [target.text, ...overrides.map(({ value }) => value.text)]),
      [['a', '1'], ['./d.http'], ['List (all) #2'], ['g', 'f(x) # y']],
    );
  });

  it('is read below a pasted response', () => {
    assert.equal(parse('GET /a\n\nHTTP/1.1 200 OK\n\n{}\n\nrun #b').runs.length, 1);
  });

  for (const [text, expected] of [
    ...['run #a (@b)', 'run #a (@b=1 @c=2)', 'run ./a.http (b=1)', 'run#a', 'RUN ./a.http'].map((line) => [
      line,
      `error invalid-run ${line}`,
    ]),
    ['# @disabled\nrun #a', 'error never-runs # @disabled'],
    ['# @loop for 3\nrun #a', 'error never-runs # @loop for 3'],
    ['run #a\n?? status == 200', 'error never-runs ?? status == 200'],
    ['?? status == 200\nrun #a', 'error never-runs ?? status == 200'],
    ['run #a\n> {%\nexample.com\n%}', 'error never-runs > {%'],
    ['run #a\n>> out.json', 'error never-runs >> out.json'],
    [`run #a\n${DIGEST}`, `error never-runs ${DIGEST}`],
  ]) {
    it(`is an error, and is not run: ${JSON.stringify(text)}`, () => {
      assert.deepEqual([problems(text, 'text'), parse(text).runs, outline(text)], [[expected], [], []]);
    });
  }

  it('keeps its mistake from the requests around it', () => {
    const { requests, problems } = parse('GET /a\n\nrun #b (@c)\nGET /d');
    assert.deepEqual(
      requests.map(({ body, problems }) => [body, problems.some(({ severity }) => severity === 'error')]),
      [
        [undefined, false],
        [undefined, false],
      ],
    );
    assert.equal(problems[0].code, 'invalid-run');
  });

  table([['# @timeout 5\nrun #a', 'warning misplaced-directive # @timeout 5'], ['# @import a.http\nrun #a']], 'text');
});

describe('a check', () => {
  for (const text of [
    '?? status == 200\nGET /a',
    'GET /a\n??status==200',
    'GET /a\n\nHTTP/1.1 200 OK\nA: 1\n\n{}\n\n?? status == 200',
    post('text/plain', 'text\n?? status == 200\n> {% 1 %}'),
  ]) {
    it(`is an assertion of its request: ${JSON.stringify(text)}`, () => {
      assert.deepEqual([first(text).assertions.length, problems(text, 'text')], [1, []]);
    });
  }

  for (const text of [
    `GET /a\n\n${DIGEST}\n>> a.bin`,
    `GET /a\n\n>> a.bin\n${DIGEST}\n\n# GET /old`,
    `GET /a\n\nHTTP/1.1 200 OK\n\n${DIGEST}`,
    post('application/json', `${DIGEST}\n{}`),
    post('application/json', `{}\n${DIGEST}`),
    post('text/plain', `text\n\n${DIGEST}`),
    `curl http://a/\n${DIGEST}`,
  ]) {
    it(`is the digest of its request: ${JSON.stringify(text)}`, () => {
      assert.deepEqual([first(text).directives.map(({ key }) => key), problems(text, 'text')], [['sha256'], []]);
    });
  }

  it('is a handler of the request above a pasted response', () => {
    assert.equal(first('GET /a\n\nHTTP/1.1 200 OK\n\n> {%\n1\n%}').scriptsAfter.length, 1);
  });

  table(
    [
      ['GET /a\n###\n?? status == 200', 'error never-runs ?? status == 200'],
      [`GET /a\n###\n${DIGEST}`, `error never-runs ${DIGEST}`],
      ['> {% 1 %}\nGET /a', 'error never-runs > {% 1 %}'],
      ['>> a.bin\nGET /a', 'error never-runs >> a.bin'],
      ['HTTP/1.1 200 OK\n\n?? status == 200', 'error never-runs ?? status == 200'],
      [post('text/plain', `text\n${DIGEST}`), `error misplaced-directive ${DIGEST}`],
      [`# @sha256 ${'b'.repeat(64)}\nGET /a\n\n${DIGEST}`, `error never-runs ${DIGEST}`],
      ['GET /a\n\n# @sha256 abc', 'error invalid-directive # @sha256 abc'],
      ['GET /a\n\n# @no-redirect', 'warning misplaced-directive # @no-redirect'],
      [`GET /a\n\n# @todo more\n\n# @name old\n${DIGEST}\n# GET /old\n###\n${DIGEST}\n// GET /older`],
    ],
    'text',
  );

  it('and any other directive is commented out by a block comment', () => {
    assert.deepEqual(first('/*\n# @loop 3\nGET /old\n*/\nGET /a').directives, []);
  });
});

describe('JSON', () => {
  it('is read as lines where each is a value', () => {
    const formatOf = (text: string) => first(post('application/json', text)).body?.format;
    assert.deepEqual(['{"a":{}}\n{"b":1}', '{}\n\n{{document}}', '{\n}', '{}', '[\n{}\n]'].map(formatOf), [
      'ndjson',
      'ndjson',
      'json',
      'json',
      'json',
    ]);
  });

  it('has no comment or string inside a placeholder', () => {
    const lines = ['{"a": {{x.response.body.//b/@id}},', '"b": "{{$datetime "Y//M"}}" // c', '}'].map(detachedToken);
    assert.deepEqual(
      withoutJsonComments(lines).map(({ text }) => text),
      [lines[0].text, '"b": "{{$datetime "Y//M"}}"', '}'],
    );
  });
});

describe('nested and raw placeholders', () => {
  it('stand for a method, a URL, a header name and header lines', () => {
    const nested = '{{a[?(@.id=={{id}})].b}}';
    const request = first(`${nested} ${nested}/c\nX-${nested}: 1\n${nested}\n{{&lines}}`);
    assert.deepEqual(
      [request.method, urlAsWritten(request), request.headers.map(({ name }) => name?.text), request.body],
      [nested, `${nested}/c`, [`X-${nested}`, undefined, undefined], undefined],
    );
    assert.deepEqual(outline('{{&base}}/a\n###\nGET {{url.{{n}}}}'), ['GET {{&base}}/a', 'GET {{url.{{n}}}}']);
  });
});

describe('blocks that depend on each other', () => {
  it('are read after an edit as they would be afresh', () => {
    const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(mixedLines, { maxLength: 2 }));
    const property = fc.property(
      fc.array(mixedLines, { maxLength: 24, size: 'max' }),
      edit,
      (lines, [place, removed, added]) => {
        const edited = lines.toSpliced(place % (lines.length + 1), removed, ...added).join('\n');
        const document = reparse(edited, parse(lines.join('\n')));
        assert.deepEqual(document, parse(edited));
        for (const { problems } of document.requests)
          assert.ok(problems.every((one) => document.problems.includes(one)));
      },
    );
    fc.assert(property, { seed: 12, numRuns: 4000 });
  });

  it('never lose an assertion without a word', () => {
    const MARK = '?? status == 299';
    const property = fc.property(fc.array(mixedLines, { maxLength: 12 }), fc.nat(), (lines, place) => {
      const text = lines.toSpliced(place % (lines.length + 1), 0, MARK).join('\n');
      const at = text.indexOf(MARK);
      const { requests, problems } = parse(text);
      const holds = ({ start, end }: { start: number; end: number }) => start <= at + 3 && at < end;
      const isInPart = requests.some(({ body }) => body && holds(body) && /^--B--$/m.test(text.slice(at, body.end)));
      const isRefused = problems.some((problem) => problem.severity === 'error' && holds(problem));
      assert.ok(isInPart || isRefused || requests.some(({ assertions }) => assertions.some(holds)));
    });
    fc.assert(property, { seed: 12, numRuns: 3000 });
  });

  // Work that grew with the square of these would take many minutes.
  it('are read in linear time', function () {
    this.timeout(60_000);
    for (const unit of [
      `###\n${multipart('--B\n\na')}\n`,
      `###\n${post('{{t}}', '--B')}\n`,
      `${multipart('--B')}\n>> a\n`,
      '@a = [\n',
      '# @sha256 a\n',
      '###\ntext\n',
      'run #a\n?? status\n',
    ])
      assert.equal(outline(`POST /a\n\ntext\n${unit.repeat(30_000)}\n###\nGET /end`).at(-1), 'GET /end');
  });
});
