import assert from 'node:assert/strict';
import { requestAt } from '../../src/syntax/locate';
import { requestsOfMarkdown } from '../../src/syntax/markdown';
import { parse } from '../../src/syntax/parser';
import { displayName, urlAsWritten } from '../../src/syntax/request-templates';

const JSON_POST = 'POST http://a\nContent-Type: application/json\n';
const outline = (text: string) => parse(text).requests.map((request) => `${request.method} ${urlAsWritten(request)}`);
const first = (text: string) => parse(text).requests[0];
const headers = (text: string) =>
  first(text).headers.map(({ name, value }) => [name?.text, value.map((piece) => piece.text).join(' ')]);
const body = (text: string) =>
  first(text).body?.lines.map((line) => (line.kind === 'line' ? line.text : `<${line.path.text}>`));
const problems = (text: string) => {
  const { lines, problems } = parse(text);
  return problems.map(({ severity, code, start }) => `${lines.lineAt(start) + 1} ${severity} ${code}`);
};

describe('parser', () => {
  describe('request lines', () => {
    for (const [text, expected] of [
      ['get http://a/b HTTP/1.1', 'GET http://a/b'],
      ['http://a/b', 'GET http://a/b'],
      ['example.com', 'GET example.com'],
      ['localhost:8080/a b', 'GET localhost:8080/a b'],
      ['[::1]:80/a', 'GET [::1]:80/a'],
      ['{{base}}/a', 'GET {{base}}/a'],
      ['{{url}} HTTP/1.1', 'GET {{url}}'],
      ['{{verb}} {{base}}/a', '{{verb}} {{base}}/a'],
      ['BREW http://a', 'BREW http://a'],
      ['propfind /a', 'PROPFIND /a'],
      ['OPTIONS * HTTP/1.1', 'OPTIONS *'],
      ['ws://a/feed', 'WEBSOCKET ws://a/feed'],
      ['  GET\u00a0http://a\u00a0', 'GET http://a'],
      ['\ufeffGET http://a', 'GET http://a'],
      ['GET http://a HTTP/2 (Prior Knowledge)', 'GET http://a'],
      ['GET http://a/HTTP/1.1', 'GET http://a/HTTP/1.1'],
      [
        'GET http://a\n  /b\n  // off\n  ?x=1&\n  y=http://c\n&z=3\n  HTTP/1.1\nA: 1',
        'GET http://a/b?x=1&y=http://c&z=3',
      ],
      ['GET http://a\n? x=1\n& y=2 HTTP/1.1', 'GET http://a?x=1&y=2'],
      ['GET\n  http://a/b', 'GET http://a/b'],
    ]) {
      it(JSON.stringify(text), () => {
        assert.deepEqual(outline(text), [expected]);
        assert.deepEqual(problems(text), []);
      });
    }

    it('does not take prose for a request', () => {
      const text = 'Get a list of books\nsee http://a\nGET http://b';
      assert.deepEqual([outline(text), problems(text)], [['GET http://b'], ['1 warning stray-text']]);
    });

    it('reads each kind of line end', () => {
      for (const end of ['\n', '\r\n', '\r'])
        assert.deepEqual(body(['POST http://a', 'A: 1', '', 'x', 'y'].join(end)), ['x', 'y']);
    });
  });

  it('names requests by directive, else by title, and keys them apart', () => {
    const text =
      '### One\n# @name = first\nGET /a\n### Two ###\n######\nGET /a\n### @name third\n### Three\nGET /a\n###\nGET /a\n###\nGET /a';
    const { requests } = parse(text);
    assert.deepEqual(requests.map(displayName), ['first', 'Two', 'third', undefined, undefined]);
    assert.equal(new Set(requests.map(({ key }) => key)).size, 5);
  });

  it('reads headers, folded ones and those that a variable supplies', () => {
    assert.deepEqual(headers('GET /a\n  Accept:x\n# no\nLong: a,\n   b\nEmpty:\nX-Flag\n{{more}}\n{{name}}: 1'), [
      ['Accept', 'x'],
      ['Long', 'a, b'],
      ['Empty', ''],
      ['X-Flag', ''],
      [undefined, '{{more}}'],
      ['{{name}}', '1'],
    ]);
  });

  describe('bodies', () => {
    it('drops comment lines from JSON, forms and GraphQL, and keeps them elsewhere', () => {
      assert.deepEqual(body(`${JSON_POST}\n# before\n{\n// in\n}\n# after`), ['{', '}']);
      assert.deepEqual(body('GRAPHQL /a\n\n{\n# in\n...fields\n}'), ['{', '...fields', '}']);
      assert.deepEqual(body('POST /a\nContent-Type: application/xml\n\n# before\n<a>\n# in\n</a>\n# on'), [
        '<a>',
        '# in',
        '</a>',
        '# on',
      ]);
      assert.deepEqual(body('POST /a\nContent-Type: text/x-sh\n\n#!/bin/sh\n\nls\n\n# after'), ['#!/bin/sh', '', 'ls']);
    });

    it('keeps block comments where they are content', () => {
      assert.deepEqual(body('PUT /a\nContent-Type: application/sql\n\n/* a */\nb\n\n/* c */\n\n# d'), [
        '/* a */',
        'b',
        '',
        '/* c */',
      ]);
      assert.deepEqual(body(`${JSON_POST}\n/* a */\n{}\n\n/*\nc\n*/`), ['{}']);
    });

    it('keeps any line inside a multipart body', () => {
      const request = first(
        'POST /a\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\n>> quote\n\n?? what\n--b--\n>> out',
      );
      assert.deepEqual(
        [request.body?.lines.length, request.assertions, request.saves.map(({ path }) => path.text)],
        [6, [], ['out']],
      );
    });

    it('keeps a heading that is the whole text body', () => {
      assert.deepEqual(body('POST /a\nContent-Type: text/markdown\n\n# Title\n'), ['# Title']);
      assert.equal(body('GET /a\nContent-Type: text/plain\n\n# note\n'), undefined);
    });

    it('leaves definitions after a body to the file', () => {
      const text = 'POST /a\n\n@a = 1\ntext\n@b = 2\n\n@c = 3\n';
      assert.deepEqual(
        [body(text), parse(text).variables.map(({ name }) => name.text)],
        [
          ['text', '@b = 2'],
          ['a', 'c'],
        ],
      );
    });

    it('starts at a line that cannot be a header, with a hint', () => {
      assert.deepEqual(
        [body(`${JSON_POST}  {"a": 1}`), problems(`${JSON_POST}  {"a": 1}`)],
        [['  {"a": 1}'], ['3 hint missing-blank-line']],
      );
      assert.deepEqual(body('POST /a\nA: 1\na=1&b=2'), ['a=1&b=2']);
    });

    it('tells an include from markup', () => {
      assert.deepEqual(body('POST /a\n\n< a b.bin\n<@latin1 ./c\n<a>\n  < 3'), ['<a b.bin>', '<./c>', '<a>', '  < 3']);
    });

    it('keeps quoted lines in the middle of prose', () => {
      assert.deepEqual(body('POST /a\nContent-Type: text/markdown\n\na\n> b\n>> c\nd\n\n>> out.txt'), [
        'a',
        '> b',
        '>> c',
        'd',
      ]);
    });
  });

  describe('a request with no ### before it', () => {
    it('starts after an empty or complete JSON body, and takes its comments along', () => {
      const text = `GET /a\n# @name b\nGET /b\n\n${JSON_POST}\n{"s": "}"\n}\n\n# @name d\nDELETE /d\n\n?? status == 204\n\nGET /e`;
      assert.deepEqual(outline(text), ['GET /a', 'GET /b', 'POST http://a', 'DELETE /d', 'GET /e']);
      assert.deepEqual(parse(text).requests.map(displayName), [undefined, 'b', undefined, 'd', undefined]);
    });

    it('starts directly below a save', () => {
      assert.deepEqual(outline('GET /a\n>> out.txt\nGET /b'), ['GET /a', 'GET /b']);
    });

    it('is body text anywhere else', () => {
      for (const start of ['POST /a\n\ntext\n', `${JSON_POST}\n{"a":\n`, 'POST /a\nContent-Type: message/http\n']) {
        assert.equal(outline(`${start}\nGET /inner HTTP/1.1`).length, 1, start);
      }
      assert.deepEqual(body('POST /sql\n\nDELETE FROM users'), ['DELETE FROM users']);
    });
  });

  it('reads scripts, assertions, saves and links', () => {
    const request = first(
      '< {%\n# x\n%}\n< ./a.js\nPOST /a\n\n{}\n> {% s = "5%}" %}\n> ./b.js\n?? status == 200\n>>! a b.json\n<> old.json',
    );
    const scripts = [...request.scriptsBefore, ...request.scriptsAfter].map(
      (script) => ('code' in script ? script.code : script.path).text,
    );
    assert.deepEqual(scripts, ['\n# x\n', './a.js', ' s = "5%}" ', './b.js']);
    assert.deepEqual(
      [
        request.assertions[0].text,
        request.saves[0].path.text,
        request.saves[0].overwrite,
        request.responseLinks[0].text,
        request.body?.lines.length,
      ],
      ['status == 200', 'a b.json', true, 'old.json', 1],
    );
  });

  it('reads those marks without a space too', () => {
    const text = 'POST /a\n\n<./a.txt\n\n??status == 200\n>>out.json\n>>!../b/';
    const { assertions, saves } = first(text);
    assert.deepEqual(
      [body(text), assertions[0].text, saves.map(({ path }) => path.text)],
      [['<./a.txt>'], 'status == 200', ['out.json', '../b/']],
    );
  });

  it('reads imports and run lines', () => {
    const { imports, runs } = parse('import ./a.http\n# @import b.rest\nrun #Get one (@a=1,2, @b=x)\nrun ./c.http');
    assert.deepEqual(
      imports.map(({ path }) => path.text),
      ['./a.http', 'b.rest'],
    );
    assert.deepEqual(
      runs.map(({ kind, target, overrides }) => [kind, target.text, overrides.map(({ value }) => value.text)]),
      [
        ['request', 'Get one', ['1,2', 'x']],
        ['file', './c.http', []],
      ],
    );
  });

  it('skips pasted responses and block comments', () => {
    const text =
      '/*\nGET /no\n*/\nGET /a\n\nHTTP/1.1 200 OK\nA: 1\n###\nHTTP/1.1 404 Not Found\n\nGET /no\n###\nGET /b';
    assert.deepEqual([outline(text), body(text), problems(text)], [['GET /a', 'GET /b'], undefined, []]);
  });

  describe('a mistake stays in its block', () => {
    for (const [mistake, expected] of [
      ['GET /a\n\n> {% open', '3 error unclosed-script'],
      ['GET', '1 error invalid-request-line'],
      ['just some words', '1 error invalid-request-line'],
      ['GRPC a:1/b.C/D\n\n{}', '1 error unsupported'],
      ['GET /a HTTP/3', '1 error unsupported'],
      ['POST /a\n\n{}\n{{\n exports.a = 1\n}}', '4 error unsupported'],
      ['GET /a\n...headers', '2 error unsupported'],
      ['# @loop while a\nGET /a', '1 error unsupported'],
      ['# @timeout soon\nGET /a', '1 error invalid-directive'],
      ['GET /a\n\n>> a\nwords', '4 error stray-text'],
      ["curl 'http://a", '1 error curl'],
    ]) {
      it(JSON.stringify(mistake), () => {
        const text = `${mistake}\n###\nGET /next`;
        assert.deepEqual(problems(text), [expected]);
        assert.deepEqual([outline(text).at(-1), parse(text).requests.at(-1)?.problems], ['GET /next', []]);
      });
    }
  });

  it('finds the request at an offset, within its block', () => {
    const text = '@a = 1\n\nGET /a\n\n###\n@b = 2\n###\n\n# about b\nGET /b\n\n';
    const document = parse(text);
    const found = Array.from(
      { length: document.lines.count },
      (_, line) => requestAt(document, document.lines.startOf(line))?.url[0].text ?? '-',
    );
    assert.equal(found.join(' '), '/a /a /a /a - - /b /b /b /b /b /b');
  });

  it('reads the http fences of Markdown at their own offsets', () => {
    const markdown =
      '# T\nGET /no\n```http\nPOST /a\n\n{}\n```\n````md\n```http\nGET /no\n```\n````\n### H\n~~~rest\r\nGET /b\r\n~~~';
    const text = requestsOfMarkdown(markdown);
    assert.deepEqual([outline(text), body(text), problems(text)], [['POST /a', 'GET /b'], ['{}'], []]);
    assert.equal(parse(text).requests[1].requestLine.start, markdown.indexOf('GET /b'));
  });
});
