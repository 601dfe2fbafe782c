import assert from 'node:assert/strict';
import { portableRequest } from '../../src/prepare/portable-request';
import { sourceOf } from '../../src/run/source';
import { parseMarkdown, writtenText } from '../../src/syntax/markdown-document';
import { parse } from '../../src/syntax/parser';
import type { HttpDocument } from '../../src/syntax/tree';

const REQUESTS = `@list = [
  1
]
POST http://h/
  ?a=1
Content-Type: application/yaml
X-Folded: a
  b

a:
  b: 1

c: 2

> {%
  client.log(\`a
b\`);
%}

###
curl http://h/ -d 'a
 b'

### Upload
POST http://h/
Content-Type: multipart/mixed; boundary=B

--B

### text
--B

< data.bin
--B--`;

const meaningOf = ({ requests, variables, problems }: HttpDocument) =>
  JSON.stringify({ requests, variables, problems }, (key, value) => (/^(start|end)$/.test(key) ? undefined : value));
const indented = (text: string, margin: string) => text.replace(/^(?=.)/gm, margin);

describe('a fence in a Markdown list', () => {
  const openings = [
    ['1. Step\n\n   ```http', '   '],
    ['- a\n  - b\n    ~~~~http', '    '],
    ['- a\n\t```http', '\t'],
    ['- ```http', '  '],
    ['10. - ```http', '      '],
  ];
  for (const [opening, margin] of openings) {
    it(`loses the indentation of ${JSON.stringify(opening)}`, () => {
      const closing = /[`~]+/.exec(opening)![0];
      const text = `${opening}\n${indented(`${REQUESTS}\n${closing}`, margin)}\nGET /prose\n`;
      for (const lineEnd of ['\n', '\r\n']) {
        const markdown = text.replaceAll('\n', lineEnd);
        const document = parseMarkdown(markdown);
        assert.equal(meaningOf(document), meaningOf(parse(REQUESTS.replaceAll('\n', lineEnd))));
        const [{ headers, body, url }] = document.requests;
        for (const token of [...url, ...headers.flatMap(({ value }) => value), ...body!.lines])
          assert.equal(markdown.slice(token.start, token.end), 'text' in token && token.text);
        assert.equal(writtenText(document, body!), ['a:', '  b: 1', '', 'c: 2'].join(lineEnd));
      }
    });
  }

  it('takes no more than a line has, and counts a tab as CommonMark does', () => {
    const { requests } = parseMarkdown(
      '    ```http\n  PUT http://h/\n\n\t  a\n b\n    ```\n```http\nPUT http://h/\n\n  c\n```',
    );
    const bodies = requests.map(({ body }) => body!.lines.map((line) => 'text' in line && line.text));
    assert.deepEqual(bodies, [['  a', 'b'], ['  c']]);
  });

  it('is recorded and saved to a collection without its indentation', () => {
    const document = parseMarkdown('- a\n  ```http\n  PUT http://h/\n\n  a:\n    b: 1\n  ```');
    const [request] = document.requests;
    for (const text of [sourceOf('a.md', document, request).text, portableRequest(document, request, parse(''))])
      assert.match(text, /\nPUT http:\/\/h\/\n\na:\n {2}b: 1\n?$/);
  });

  it('reports a mistake at its place in the Markdown', () => {
    const { problems, lines } = parseMarkdown('- a\n  ```http\n  GET http://h/ HTTP/9\n  ```');
    assert.deepEqual(lines.positionAt(problems[0].start), { line: 2, character: 16 });
  });
});
