import assert from 'node:assert/strict';
import { assertionEdit, captureEdit, jsonCapture } from '../../../src/editor/panel/request-edits';
import { parse } from '../../../src/syntax/parser';
import { applied } from './support';

function captured(text: string, path: (string | number)[]) {
  const document = parse(text);
  return applied(text, captureEdit(document, document.requests[0], jsonCapture(path)));
}

function asserted(text: string, line = '?? body $.id == 1') {
  const document = parse(text);
  return applied(text, assertionEdit(document, document.requests[0], line));
}

const FORMS = [
  '  POST http://localhost/a\n  Content-Type: application/json\n\n  {"a": 1}\n',
  'GET http://localhost/a',
  'GET http://localhost/a\n  ?b=1\nAccept: */*\n',
  'POST http://localhost/a\nContent-Type: application/json\n\n{\n  "a": 1\n}\n\n# a comment\n',
  'POST http://localhost/a\nContent-Type: text/plain\n\nsome text',
  'POST http://localhost/a\n\n< ./file.bin\n\n>> out.json',
  'GET http://localhost/a\n\n> {%\n  client.log(1);\n%}\n',
  'GET http://localhost/a\n\n?? status == 200\n\n@other = 1\n',
  "curl http://localhost/a \\\n  -H 'Accept: */*'",
];

describe('edits from the panel', () => {
  it('names the request and defines the variable after it', () => {
    assert.equal(
      captured('### Sign in\nPOST {{host}}/login\n\n{}\n\n###\nGET /b', ['data', 'access-token']),
      '### Sign in\n# @name signIn\nPOST {{host}}/login\n\n{}\n\n' +
        "@accessToken = {{signIn.response.body.$.data['access-token']}}\n\n###\nGET /b",
    );
  });

  it('takes no name that is in use, and writes nothing twice', () => {
    const once = captured('@id2 = 0\nGET http://localhost/users/{{id}}\n###\n# @name users\nGET /b', [0, 'id']);
    assert.match(once, /^@id3 = \{\{users2\.response\.body\.\$\[0\]\.id\}\}$/m);
    assert.equal(captured(once, [0, 'id']), once);
    assert.equal(asserted(asserted('GET /a')), 'GET /a\n\n?? body $.id == 1');
  });

  it('leaves what is sent as it was, in any order and for every form of request', () => {
    const sent = (text: string) =>
      parse(text).requests.map(({ method, url, headers, body }) => [
        method,
        url.map((piece) => piece.text),
        headers.map(({ value }) => value[0].text),
        body?.lines.map((line) => (line.kind === 'line' ? line.text : line.path.text)),
      ]);
    for (const form of FORMS.flatMap((text) => [text, `${text}\n###\nGET /next`])) {
      for (const text of [asserted(captured(form, ['id'])), captured(asserted(form), ['id'])]) {
        const { problems, requests, variables } = parse(text);
        assert.deepEqual([problems, sent(text)], [[], sent(form)], text);
        assert.equal(requests[0].assertions.at(-1)?.text, 'body $.id == 1', text);
        assert.ok(
          variables.some(({ name }) => name.text === 'id'),
          text,
        );
      }
    }
  });
});
