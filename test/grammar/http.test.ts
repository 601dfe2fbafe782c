import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { OPERATORS, SUBJECTS } from '../../src/checks/vocabulary';
import { parse } from '../../src/syntax/parser';
import { grammar } from '../../syntaxes/source/grammar.mjs';
import { disagreements } from './agreement';
import { assertColours, hasScope, loadTokenizer, scopesAt, type Tokenizer } from './tokenizer';

const post = (type: string, body: string) => `POST http://x.test\n${type && `Content-Type: ${type}\n`}\n${body}`;
const METHOD = 'keyword.control.method';
const HEADER = 'entity.name.tag.header';
const VARIABLE = 'variable.other.constant';

/** Each case is a text, and the scope of some pieces of it; `!` means not that scope. */
const CASES: Record<string, [string, Record<string, string>]> = {
  'a request line': [
    'POST https://x.test/a%20b?page=1 HTTP/2',
    { POST: METHOD, https: 'meta.url', '%20': 'constant.character.escape', page: 'entity.other', 'HTTP/2': 'keyword' },
  ],
  'any method, or none': [
    'Get x.test\n###\nPURGE-ALL /a\n###\n{{verb}} /b\n###\nlocalhost:80\nA: b',
    { Get: METHOD, 'PURGE-ALL': METHOD, verb: METHOD, localhost: 'meta.url', 'A:': HEADER },
  ],
  'prose above a request': ['Get the list of books\nGET /books', { Get: `!${METHOD}`, GET: METHOD }],
  'URL continuations': [
    'GET http://x.test\n  /more\n  # why\n?a=1\n  &b=2\n  HTTP/1.1\nAccept: */*',
    { '/more': 'meta.url', '# why': 'comment', 'b=': 'entity.other', 'HTTP/1.1': 'keyword', Accept: HEADER },
  ],
  headers: [
    'GET /\nX-{{n}}: a#b // c\n# between\nAuthorization: Bearer {{token}}\n{{lines}}',
    { 'X-': HEADER, '#b': '!comment', '// c': '!comment', between: 'comment', token: VARIABLE, lines: VARIABLE },
  ],
  'titles and directives': [
    '### List C# books\n# @name list\n// @no-redirect\nGET /\n### @name second\nGET /\n# @timeout 5',
    {
      List: 'markup.heading',
      '@name': 'storage.type',
      list: 'entity.name.function',
      '@no-': 'storage.type',
      second: 'entity.name.function',
    },
  ],
  comments: [
    '# one\n  // two\n  ### three\n/*\nGET /four\n*/\n# mail@example.com\nPUT /',
    { one: 'comment', two: 'comment', three: 'comment', GET: 'comment', '@example': 'comment', PUT: METHOD },
  ],
  'variables of every kind': [
    '@base = http://{{host}}\n@late := 1\nGET {{base}}/{{%q}}/{{$randomInt 1 9}}/{{a.response.body.$.id}}/\\{\\{raw\\}\\}',
    {
      '@base': VARIABLE,
      host: VARIABLE,
      ':=': 'keyword.operator',
      '%': 'keyword.operator',
      $randomInt: 'support.function',
      '1 9': 'variable.parameter',
      'a.response': VARIABLE,
      raw: `!${VARIABLE}`,
    },
  ],
  JSON: [
    post(
      'application/problem+json; charset=utf-8',
      '{ "key": "{{$datetime "YYYY"}} //in", // out\n"n": {{count}}, /* block */ "big": -1.10e3, "t": null }',
    ),
    {
      key: 'support.type.property-name',
      $datetime: 'support.function',
      '//in': '!comment',
      out: 'comment',
      count: VARIABLE,
      block: 'comment',
      '-1.10e3': 'constant.numeric',
      null: 'constant.language',
    },
  ],
  'JSON with no Content-Type, and no blank line': ['POST /\n{\n  "a": 1\n}', { '"a"': 'meta.embedded.block.json' }],
  XML: [
    post('application/soap+xml', '<book id="{{id}}">\n<!-- note -->{{title}}</book>'),
    { book: 'entity.name.tag', 'id}': VARIABLE, note: 'comment.block.xml', title: VARIABLE },
  ],
  'a form': [
    post('application/x-www-form-urlencoded', 'first=1\n&second={{v}}'),
    { first: 'entity.other', second: 'entity.other', 'v}': VARIABLE },
  ],
  multipart: [
    post(
      'multipart/form-data; boundary=b',
      '--b\nContent-Disposition: form-data\n\nNote: text\n--b\n\n< ./a b.png\n--b--',
    ),
    { '--b': 'keyword.other.boundary', 'Content-Disp': HEADER, Note: `!${HEADER}`, 'b.png': 'string.unquoted.path' },
  ],
  'a part that holds lines like a tail': [
    post('multipart/form-data; boundary=b', '--b\n\n?? what\n\n>> a.txt\n--b--\n\n?? status == 200'),
    { '?? what': '!keyword', '>>': '!keyword', '--b--': 'keyword.other.boundary', status: 'support.type.subject' },
  ],
  'marks with no space after them': [
    post('', '<./a.txt\n\n??status == 200\n>>out.json'),
    { './a.txt': 'string.unquoted.path', status: 'support.type.subject', 'out.json': 'string.unquoted.path' },
  ],
  'included files': [post('', '<@latin1 ./{{name}}.txt'), { '<@latin1': 'keyword.control.include', name: VARIABLE }],
  'GraphQL by method': [
    'GRAPHQL /\nContent-Type: application/json\n\nquery Find($id: ID!) { book @skip }\n\n{ "id": 1 }',
    {
      query: 'keyword.other.graphql',
      Find: 'entity.name.type',
      $id: 'variable.parameter',
      '@skip': 'entity.name.function',
      '"id"': 'support.type.property-name',
    },
  ],
  'GraphQL by header': [
    'POST /\nContent-Type: application/json\nX-Request-Type: GraphQL\n\nmutation { a }',
    { mutation: 'keyword.other.graphql' },
  ],
  WebSocket: [
    'WEBSOCKET ws://x.test\n\n{ "a": 1 }\n=== wait-for-server // then\nsay "this" 42\n===\n?? status == 101',
    {
      '"a"': 'support.type.property-name',
      'wait-for': 'keyword.control',
      then: 'comment',
      '42': '!constant',
      '??': 'keyword.control.assertion',
    },
  ],
  scripts: [
    '< {% let a = 1 %}\n< ./before.js\nGET /\n\n> {%\n  const b = `${a}%}`; // open {\n  done(); %}\n> after.mjs\n?? status == 200',
    {
      let: 'storage.type.js',
      './before': 'string.unquoted.path',
      const: 'storage.type.js',
      '200': 'constant.numeric',
      done: 'entity.name.function.js',
      'after.mjs': 'string.unquoted.path',
      '??': 'keyword.control.assertion',
    },
  ],
  'assertions and saves': [
    'GET /\n?? body $[?@.n[0] > 1].id == {{id}}\n>>! out/a.json\n<> old.json',
    {
      body: 'support.type.subject',
      '> 1': '!keyword',
      '==': 'keyword',
      'id}': VARIABLE,
      '>>!': 'keyword.control.save',
      'old.json': 'string.unquoted.path',
    },
  ],
  'import and run': [
    'import ./a.http\nrun #Sign in (@user=ann)',
    { import: 'keyword.control', '#Sign': 'entity.name.function', '@user': VARIABLE },
  ],
  curl: [
    'curl -X POST https://x.test \\\n  # why\n  -d \'{\n# kept {{v}}\n}\'\n  -H "A: b"\n\n?? status == 200',
    {
      curl: METHOD,
      '-X': 'constant.other.option',
      why: 'comment',
      kept: '!comment',
      'v}': VARIABLE,
      '-H': 'constant.other.option',
      '??': 'keyword.control.assertion',
    },
  ],
  'a pasted response': [
    'HTTP/1.1 200 OK\nContent-Type: application/json\n\n{ "a": 1 }',
    { '200': 'constant.numeric', '"a"': 'support.type.property-name' },
  ],
  "httpYac's Node blocks": ['{{\n  exports.a = 1;\n}}\nGET /', { '{{': 'invalid', GET: METHOD }],
  'a next request with no ###, after complete JSON': [
    `${post('application/json', '{}')}\n\n# @name next\nGET /b`,
    { '@name': 'storage.type', GET: METHOD },
  ],
  'a request line inside a batch': [
    post('multipart/mixed; boundary=b', '--b\n\nGET /inner HTTP/1.1\n--b--'),
    { GET: `!${METHOD}` },
  ],
  'a request as the body': [post('message/http', 'GET /inner HTTP/1.1'), { GET: `!${METHOD}` }],
  'raw and nested placeholders': [
    '{{verb.{{v}}}} {{&base}}/{{a.items[?(@.id=={{id}})].key}}/{{$randomInt 1 {{most}}}}/tail\nX-{{n.{{m}}}}: 1',
    {
      verb: METHOD,
      '&': 'keyword.operator',
      '{{id': 'punctuation',
      '.key': VARIABLE,
      most: VARIABLE,
      tail: `!${VARIABLE}`,
    },
  ],
  'a value over several lines': [
    '@book = {\n  "id": [{{n}},\n\n1.5, "}"]\n}\n@open = {\n@list = [\nGET /a\n@ids = [1]\nA: b',
    { '"id"': 'support.type.property-name', '1.5': 'constant.numeric', GET: METHOD, 'A:': HEADER },
  ],
  'a header without its colon': ['GET /\nX-Note plain\nAccept: a', { 'X-Note': 'invalid', Accept: HEADER }],
  'commands below a request': [
    'GET /\n\ncurl -I x.test\n\nGET /b\n\nimport ./a.http\nrun ./a.http (@a=1) # why',
    { curl: METHOD, import: 'keyword.control', '@a': VARIABLE, why: 'comment' },
  ],
  'a text body that is a curl command': [post('text/plain', 'curl -I x.test'), { curl: `!${METHOD}` }],
  'checks above a request, beside a save and below a pasted response': [
    `?? status == 200\n${post('text/plain', 'a')}\n\n# @sha256 ${'a'.repeat(64)}\n>> a\n###\nGET /\n\nHTTP/1.1 200 OK\n\n{}\n??status==200`,
    { '@sha256': 'storage.type', 'status==': 'support.type.subject' },
  ],
  'a quotation in text': [post('text/markdown', 'She wrote\n>> see you soon\nand left'), { '>>': '!keyword' }],
};

const BODIES = {
  'application/json': ['[1,', '2]'],
  'application/x-ndjson': ['{}', '{}'],
  'application/x-www-form-urlencoded': ['a=1', '&b=2'],
  'application/graphql': ['{', 'a }'],
  'application/xml': ['<a>', '</a>'],
  'text/xml': ['<a>', '</a>'],
  'text/plain': ['a', 'b'],
  'application/yaml': ['a: 1', 'b: 2'],
  'multipart/form-data; boundary=b': ['--b\n', '--b--'],
  '{{type}}': ['{', '}'],
  '': ['a', 'b'],
};

describe('the grammar', () => {
  let tokenize: Tokenizer;
  before(async () => (tokenize = await loadTokenizer()));

  it('is what syntaxes/source/write.mjs writes', () => {
    const written = fs.readFileSync(path.join(__dirname, '../../syntaxes/http.tmLanguage.json'), 'utf8');
    assert.deepEqual(JSON.parse(written), JSON.parse(JSON.stringify(grammar)));
  });

  for (const [name, [text, colours]] of Object.entries(CASES)) {
    it(`colours ${name}`, () => {
      assertColours(tokenize, text, colours);
      assert.deepEqual(disagreements(tokenize, text), []);
    });
  }

  it('knows every subject and operator of an assertion', () => {
    for (const subject of SUBJECTS)
      assertColours(tokenize, `GET /\n?? ${subject} == 1`, { [subject]: 'support.type.subject' });
    for (const operator of OPERATORS)
      assertColours(tokenize, `GET /\n?? body a ${operator} 1`, { [operator]: 'keyword.other.operator' });
  });

  for (const [type, [first, last]] of Object.entries(BODIES)) {
    it(`colours as comments exactly the lines that are not sent, in ${type || 'a body of no type'}`, () => {
      const text = post(type, `# above\n${first}\n# inside\n// also\n${last}\n\n?? status == 200\n# below`);
      const sent = parse(text).requests[0].body!.lines;
      const tokens = tokenize(text);
      for (const line of ['# above', '# inside', '// also', '# below']) {
        const isSent = sent.some((node) => node.kind === 'line' && node.text === line);
        assert.equal(hasScope(scopesAt(tokens, text.indexOf(line)), 'comment'), !isSent, line);
      }
    });
  }

  it('lets nothing that is left open reach the next block', () => {
    const next = '### Next\nPUT /next\nAccept: text/plain\n';
    const openers = [
      '{',
      '[',
      '"',
      '"""',
      "'",
      '`',
      '/*',
      '<a b="',
      '<!--',
      '<![CDATA[',
      '> {%',
      '< {%',
      '{{',
      '--b',
      "curl -d '",
      '\n',
      '\n\n',
    ];
    const colours = (text: string) =>
      tokenize(text + next).flatMap(({ start, scopes }) => (start >= text.length ? [scopes] : []));
    const heads = ['', 'GRAPHQL /\n\n', 'WS /\n\n', ...Object.keys(BODIES).map((type) => post(type, ''))];
    fc.assert(
      fc.property(fc.constantFrom(...heads), fc.array(fc.constantFrom(...openers), { maxLength: 6 }), (head, open) => {
        assert.deepEqual(colours(`${head}${open.join('')}\n`), colours(''));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('colours a handler after JSON or XML that was never closed', () => {
    for (const text of [post('application/json', '{ "a": ["b'), post('application/xml', '<a><!-- b')]) {
      assertColours(tokenize, `${text}\n\n> {% const c = 1 %}`, { const: 'storage.type.js' });
    }
  });

  it('does not nest deeper with each request of a file that has no ###', () => {
    const tokens = tokenize(`${post('application/json', '{}')}\n\n`.repeat(50));
    const methods = tokens.filter(({ text }) => text === 'POST');
    assert.equal(methods.length, 50);
    assert.deepEqual(methods.at(-1)!.scopes, methods[0].scopes);
  });
});
