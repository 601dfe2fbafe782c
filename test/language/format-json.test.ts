import assert from 'node:assert/strict';
import fc from 'fast-check';
import { formatJsonBodies, formatJsonBody } from '../../src/language/format-json';
import { parseMarkdown } from '../../src/syntax/markdown-document';
import { parse } from '../../src/syntax/parser';
import { useProject } from '../support/run';

const HEAD = 'POST http://h/\nContent-Type: application/json\n\n';

function formatted(text: string, read = parse, indent = '  ') {
  let result = text;
  for (const { start, end, text: wanted } of formatJsonBodies(read(text), indent).toReversed())
    result = result.slice(0, start) + wanted + result.slice(end);
  return result;
}

function reasonFor(text: string) {
  const document = parse(text);
  const { replacement, reason } = formatJsonBody(document, document.requests[0], '  ');
  assert.equal(replacement, undefined);
  return reason ?? '';
}

describe('formatting a JSON body', () => {
  const project = useProject();

  const cases: [what: string, before: string, after: string][] = [
    [
      'digits, escapes and repeated names',
      '{"a":12345678901234567890,"a":1.10,"e":[-0,1E+400,"\\u00e9  \\/"],"o":{ },"l":[\n]}',
      '{\n  "a": 12345678901234567890,\n  "a": 1.10,\n  "e": [\n    -0,\n    1E+400,\n    "\\u00e9  \\/"\n  ],\n  "o": {},\n  "l": []\n}',
    ],
    [
      'placeholders as values, names, parts and members',
      '{"a":{{$randomInt 1  9}},{{k}}:{{e}}.{{c}},"s":"{{$datetime "D, M"}}",{{more}},"n":{"x":{{x}}}}',
      '{\n  "a": {{$randomInt 1  9}},\n  {{k}}: {{e}}.{{c}},\n  "s": "{{$datetime "D, M"}}",\n  {{more}},\n  "n": {\n    "x": {{x}}\n  }\n}',
    ],
    [
      'comments, each on the line that it is about',
      '{ // all\n"a":1, // one\n# two\n      // "b": [,\n"u":"http://x", /* c */ "c":/* d */3 // last\n}',
      '{ // all\n  "a": 1, // one\n  # two\n  // "b": [,\n  "u": "http://x",\n  /* c */ "c": /* d */ 3 // last\n}',
    ],
    [
      'a longer comment as it is',
      '[1, /* a\n     b */\n2,\n/*\n * c\n */\n3]',
      '[\n  1, /* a\n     b */\n  2,\n/*\n * c\n */\n  3\n]',
    ],
    ['one blank line between members', '{\n\n"a":1,\n\n\n"b":2\n\n}', '{\n  "a": 1,\n\n  "b": 2\n}'],
    ['a definition among the members', '{"a":1,\n@b = 2\n"b":{{b}}}', '{\n  "a": 1,\n@b = 2\n  "b": {{b}}\n}'],
  ];
  for (const [what, before, after] of cases) {
    it(`keeps ${what}`, () => {
      const [written, wanted] = [before, after].map((body) => `${HEAD}${body}\n\n?? status == 200\n`);
      assert.equal(formatted(written), wanted);
      assert.equal(formatted(wanted), wanted);
      assert.equal(formatted(written.replaceAll('\n', '\r\n')), wanted.replaceAll('\n', '\r\n'));
    });
  }

  it('indents as the editor does, and within a fence of a Markdown list', () => {
    assert.equal(formatted(`${HEAD}[1]`, parse, '\t'), `${HEAD}[\n\t1\n]`);
    const fenced = (body: string) => `- a\n\n  \`\`\`http\n  POST http://h/\n\n  ${body}\n  \`\`\`\n`;
    assert.equal(formatted(fenced('[1,\n\n  2]'), parseMarkdown), fenced('[\n    1,\n\n    2\n  ]'));
  });

  it('takes a Content-Type from a variable only if the file shows it to be JSON', () => {
    const request = 'POST http://h/\nContent-Type: {{type}}\n\n';
    assert.match(formatted(`@type = application/json\n${request}[1]`), /\[\n {2}1\n\]$/);
    assert.match(reasonFor(`@type = application/x-ndjson\n${request}[1]`), /Content-Type comes from a variable/);
    assert.match(reasonFor(`${request}[1]`), /Content-Type comes from a variable/);
  });

  const refusals: [text: string, reason: RegExp][] = [
    ['GET http://h/', /has none/],
    [`${HEAD}{"a":1,\n"b":2,\n}`, /line 5, a comma follows/],
    [`${HEAD}{"a":1\n"b":2}`, /line 5, a comma or \} is missing/],
    [`${HEAD}{"a":1 {{more}}}`, /line 4, a comma/],
    [`${HEAD}{'a':'x,  {{y}}'}`, /line 4, this is no JSON value/],
    [`${HEAD}{"a":"x,\ny"}`, /line 4, a string does not end/],
    [`${HEAD}{"a":[1}`, /a comma or \] is missing/],
    [`${HEAD}{"a":[1]`, /closing \} is missing/],
    [`${HEAD}{"a":1 /* b}`, /never closed/],
    [`${HEAD}{"a":1}\n{"a":2}`, /one JSON value on each line/],
    [`${HEAD}< ./a.json`, /from a file/],
    [`${HEAD}["\\{\\{","\\}\\}"]`, /read differently/],
    [`${HEAD}${'['.repeat(100_000)}`, /levels deep/],
    ['POST http://h/\nContent-Type: text/plain\n\n{"a":1}', /not JSON/],
    [`curl http://h/ --json '{"a":1}'`, /curl command/],
  ];
  for (const [text, reason] of refusals)
    it(`leaves ${JSON.stringify(text.replace(HEAD, '').slice(0, 40))} alone`, () =>
      assert.match(reasonFor(text), reason));

  it('changes nothing that is sent but the white space between tokens', async () => {
    const gap = fc.constantFrom('', '', ' ', '\n', '\n\n', '\t', ' /* c, */ ', ' // "d\n', '\n# e\n', '/* f\ng */');
    const scalar = fc.constantFrom('1.50', '9007199254740993', 'null', '"a  b"', '"//"', '"\\""', '{{n}}', '" {{s}} "');
    const padded = (inner: fc.Arbitrary<string>) => fc.tuple(gap, inner, gap).map((parts) => parts.join(''));
    const { container } = fc.letrec<{ container: string; value: string }>((tie) => ({
      value: padded(fc.oneof({ maxDepth: 3 }, scalar, tie('container'))),
      container: fc
        .tuple(fc.array(tie('value'), { maxLength: 3 }), fc.boolean(), padded(fc.constant('"k"')))
        .map(([items, isList, key]) => (isList ? `[${items}]` : `{${items.map((item) => `${key}:${item}`)}}`)),
    }));
    const sent = async (text: string) => {
      const target = { file: project.folder.path('main.http'), document: parse(text) };
      const { request } = await project.session.preview(target, { signal: new AbortController().signal });
      const body = request
        .body!.parts.map((part) => ('bytes' in part ? Buffer.from(part.bytes).toString() : ''))
        .join('');
      JSON.parse(body);
      return body.replace(/("(?:[^"\\]|\\.)*")|\s+/g, '$1');
    };
    let changed = 0;
    const property = fc.asyncProperty(container, async (body) => {
      const text = `@n = 7\n@s = x  y\n${HEAD}${body}`;
      const once = formatted(text);
      if (once !== text) changed++;
      assert.equal(await sent(once), await sent(text));
      assert.equal(formatted(once), once);
    });
    await fc.assert(property, { seed: 3, numRuns: 600 });
    assert.ok(changed > 400, `only ${changed} bodies were formatted`);
  });
});
