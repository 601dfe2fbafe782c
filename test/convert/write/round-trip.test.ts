import assert from 'node:assert/strict';
import fs from 'node:fs';
import { unescape } from 'node:querystring';
import fc from 'fast-check';
import { parse } from '../../../src/syntax/parser';
import { hostileText } from '../hostile-text';
import { postman, useImports } from '../imports';

const SETTINGS = { seed: 7, numRuns: 40 };
const TYPES = [
  '',
  'text/plain',
  'application/json',
  'application/xml',
  'application/x-ndjson',
  'application/graphql',
  'application/x-www-form-urlencoded',
  'multipart/mixed; boundary=b',
];
/** Text that Postman would read as a variable is left out, since its value would be sent. */
const literalText = hostileText.filter((text) => !/\{\{[\p{L}\d_][^{}\r\n]*\}\}/u.test(text));

describe('the imported files, with hostile text', () => {
  const imports = useImports();
  const { project } = imports;

  /** Imports one request, requires that no text became syntax, and prepares it. */
  async function prepared(content: object) {
    fs.rmSync(project.folder.path('out'), { recursive: true, force: true });
    project.processVariables = { CANARY: 'leaked' };
    project.write({ '.env': 'CANARY=leaked' });
    const { messages } = await imports.add(content);
    const [name, ...others] = imports.files().filter((file) => file.endsWith('.http'));
    const { requests, imports: imported, runs, variables, problems } = parse(imports.text(name));
    assert.deepEqual([others, imported, runs, variables, problems], [[], [], [], [], []]);
    if (requests.length === 0) {
      assert.match(messages, /This request, because it holds \\\{\\\{/);
      return undefined;
    }
    const [{ scriptsBefore, scriptsAfter, saves, assertions, directives, body }, ...more] = requests;
    assert.deepEqual([more, scriptsBefore, scriptsAfter, saves, assertions], [[], [], [], [], []]);
    assert.ok(directives.every(({ key }) => key === 'nosubstitution'));
    for (const line of body?.lines ?? [])
      if (line.kind === 'include') assert.match(line.path.text, /^\.\/bodies\/[^/\\]+$/);
    const { request } = await project.session.preview(
      { file: project.folder.path(`out/${name}`) },
      { signal: new AbortController().signal },
    );
    const bytes = Buffer.concat(
      (request.body?.parts ?? []).map((part) => ('bytes' in part ? part.bytes : fs.readFileSync(part.file))),
    );
    assert.doesNotMatch(JSON.stringify([request.url, request.headers, String(bytes)]), /leaked/);
    return { ...request, text: bytes.toString(), messages };
  }

  const withBody = (body: object) =>
    postman([{ request: { method: 'POST', url: 'http://a.test', body } }], { variable: [{ key: 'v', value: 'V' }] });

  it('send a recorded body of any type exactly', () =>
    fc.assert(
      fc.asyncProperty(hostileText, fc.constantFrom(...TYPES), async (text, mimeType) => {
        const request = await prepared({
          log: { entries: [{ request: { method: 'POST', url: 'http://a.test/', postData: { text, mimeType } } }] },
        });
        assert.equal(request?.text, text);
      }),
      { ...SETTINGS, numRuns: 120 },
    ));

  it('substitute only the variables of a body', () =>
    fc.assert(
      fc.asyncProperty(literalText, literalText, async (before, after) => {
        const request = await prepared(withBody({ mode: 'raw', raw: `${before}{{v}}${after}` }));
        if (request) assert.equal(request.text, `${before}V${after}`);
      }),
      SETTINGS,
    ));

  it('keep names, descriptions, scripts and disabled items as comments', () =>
    fc.assert(
      fc.asyncProperty(literalText, literalText, async (a, b) => {
        const off = [{ key: a, value: b, disabled: true }];
        const event = [{ listen: 'test', script: { exec: [a, b] } }];
        const body = { mode: 'formdata', formdata: [...off, { key: `k${b}`, type: 'file', src: a }] };
        const request = {
          method: 'POST',
          description: b,
          header: off,
          url: { raw: 'http://a.test/', query: off },
          body,
          auth: { type: `x${a}` },
        };
        const folder = { name: b, description: a, event, item: [{ name: a, event, request }] };
        const sent = await prepared(postman([folder], { info: { name: a, description: b }, variable: off }));
        assert.deepEqual([sent?.url, sent?.headers.length], ['http://a.test/', 2]);
      }),
      SETTINGS,
    ));

  it('send the fields of a URL and a form', () =>
    fc.assert(
      fc.asyncProperty(literalText, literalText, async (a, value) => {
        const fields = [
          { key: `k${a}`, value },
          { key: 'password', value },
        ];
        const url = { raw: 'http://a.test/', query: fields };
        const request = await prepared(
          postman([{ request: { method: 'POST', url, body: { mode: 'urlencoded', urlencoded: fields } } }]),
        );
        assert.deepEqual(
          [...new URLSearchParams(request?.text)],
          fields.map(({ key }) => [key, value]),
        );
        const query = request?.url
          .split(/\?(.*)/)[1]
          .split('&')
          .map((pair) => pair.split(/=(.*)/, 2).map((text) => unescape(text)));
        assert.deepEqual(
          query,
          fields.map(({ key }) => [key, value].map((text) => text.replaceAll('%41', 'A'))),
        );
      }),
      SETTINGS,
    ));

  it('send the parts of a multipart body', () =>
    fc.assert(
      fc.asyncProperty(literalText, literalText, fc.constantFrom('', '{{v}}'), async (a, b, c) => {
        const request = await prepared(
          withBody({ mode: 'formdata', formdata: [a, b, c].map((value) => ({ key: 'k', value })) }),
        );
        const boundary = request?.headers[0].value.split('boundary=')[1];
        const part = (value: string) => `--${boundary}\r\nContent-Disposition: form-data; name="k"\r\n\r\n${value}\r\n`;
        assert.equal(request?.text, `${[a, b, c && 'V'].map(part).join('')}--${boundary}--\r\n`);
      }),
      SETTINGS,
    ));

  it('send a header and a variable as they are, or list them', () =>
    fc.assert(
      fc.asyncProperty(literalText, async (value) => {
        const request = {
          method: 'POST',
          url: 'http://a.test',
          header: [{ key: 'X-A', value }],
          body: { mode: 'raw', raw: '[{{v}}]' },
        };
        const sent = await prepared(
          postman([{ request }], { variable: [{ key: 'v', value: value.replaceAll('\\', '') }] }),
        );
        if (!sent) return;
        assert.equal(sent.text, `[${value.replaceAll('\\', '')}]`);
        const header = sent.headers.find(({ name }) => name === 'X-A');
        if (header) assert.equal(header.value, value.trim());
        else assert.match(sent.messages, /A header that cannot be sent/);
      }),
      SETTINGS,
    ));

  it('send a GraphQL operation whatever its strings hold', () =>
    fc.assert(
      fc.asyncProperty(literalText, async (text) => {
        const query = `{ a(b: """${text.replace(/\r|"/g, '')}""") }`;
        const request = await prepared(
          withBody({ mode: 'graphql', graphql: { query, variables: JSON.stringify({ text }) } }),
        );
        assert.deepEqual(JSON.parse(request!.text), { query, variables: { text } });
      }),
      SETTINGS,
    ));

  for (const method of ['CURL', 'WEBSOCKET', 'GRPC', 'GET /a\n>>', '{{$PROCESSENV A}}']) {
    it(`keep a request with the method ${JSON.stringify(method)} as a comment`, async () => {
      const { messages } = await imports.add(postman([{ request: { method, url: 'http://a.test' } }]));
      assert.match(messages, /This request, because/);
      assert.deepEqual(parse(imports.text('shop.http')).requests, []);
    });
  }
});
