import assert from 'node:assert/strict';
import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { useProject } from '../support/run';
import { json, type SeenRequest } from '../support/server';

// prettier-ignore
const AWKWARD = [
  '&', '+', '#', '=', '?', '/', '%', ' ', '"', "'", '\\', '\n', '\r\n', '\t', '<', '>', ']]>', ']', '{{x}}', '{{$guid}}', '}', ',', ';',
  '--B', '"""', 'é', '😀', '\0', 'a', 'n', '1', '< ./a.txt', '\\u0041',
];
const anyText = fc
  .array(
    fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...AWKWARD) }, fc.string({ unit: 'grapheme', maxLength: 3 })),
    { maxLength: 6 },
  )
  .map((parts) => parts.join(''));

const post = (type: string, body: string) => `POST $BASE/to\nContent-Type: ${type}\n\n${body}`;
const fieldOf = (text: string) => {
  const fields = [...new URLSearchParams(text)];
  assert.deepEqual([fields.length, fields[1]], [2, ['z', '1']]);
  return fields[0][1];
};
const memberOf = (text: string) => {
  const { v, ...others } = JSON.parse(text);
  assert.deepEqual(others, { z: 1 });
  return v;
};
// XML 1.0 changes only CR; this parser would also change U+0085 and U+2028.
const rootOf = ({ body }: SeenRequest) =>
  new DOMParser({ normalizeLineEndings: (text) => text.replace(/\r\n?/g, '\n') }).parseFromString(body, 'text/xml')
    .documentElement!;
const partOf = ({ body }: SeenRequest) => {
  const parts = `\r\n${body}`.split('\r\n--B');
  assert.equal(parts.length, 3);
  return parts[1].slice(parts[1].indexOf('\r\n\r\n') + 4);
};
const multipart = (head: string, content: string) =>
  post('multipart/form-data; boundary=B', `--B\nContent-Disposition: form-data; name="f"${head}\n\n${content}\n--B--`);

/** `V` marks the placeholder. `mayStop` is for the positions that cannot carry every text. */
const POSITIONS: Record<string, { request: string; read: (seen: SeenRequest) => unknown; mayStop?: RegExp }> = {
  query: { request: 'GET $BASE/to?v=V&z=1', read: ({ url }) => fieldOf(url.slice('/to?'.length)) },
  form: { request: post('application/x-www-form-urlencoded', 'v = V\n& z = 1'), read: ({ body }) => fieldOf(body) },
  'form in curl': { request: "curl $BASE/to -d 'v=V' -d z=1", read: ({ body }) => fieldOf(body) },
  'form in a file': {
    request: post('application/x-www-form-urlencoded', '<@ form.txt'),
    read: ({ body }) => fieldOf(body),
  },
  JSON: { request: post('application/json', '{"v": "V", // why\n"z": 1}'), read: ({ body }) => memberOf(body) },
  'JSON in a file': { request: post('application/json', '< body.json'), read: ({ body }) => memberOf(body) },
  'JSON in a part': {
    request: multipart('\nContent-Type: application/json', '{"v": "V", "z": 1}'),
    read: (seen) => memberOf(partOf(seen)),
  },
  'GraphQL variables': {
    request: 'GRAPHQL $BASE/to\n\nquery($v: String) { a }\n\n{"v": "V", "z": 1}',
    read: ({ body }) => JSON.parse(body).variables.v,
  },
  'a GraphQL string': {
    request: 'GRAPHQL $BASE/to\n\n{ a(v: "V") }',
    read: ({ body }) => JSON.parse(JSON.parse(body).query.slice('{ a(v: '.length, -') }'.length)),
  },
  'XML text': { request: post('text/xml', '<r>V</r>'), read: (seen) => rootOf(seen).textContent, mayStop: /\0/ },
  'XML attribute': {
    request: post('text/xml', "<r v='V'/>"),
    read: (seen) => rootOf(seen).getAttribute('v'),
    mayStop: /\0/,
  },
  CDATA: { request: post('text/xml', '<r><![CDATA[V]]></r>'), read: (seen) => rootOf(seen).textContent, mayStop: /\0/ },
  part: { request: multipart('', 'V'), read: partOf, mayStop: /--B/ },
  text: { request: post('text/plain', '(V)'), read: ({ body }) => body.slice(1, -1) },
  'JSON labelled as text': { request: post('text/plain', '{"a": "V"}'), read: ({ body }) => JSON.parse(body).a },
  'JSON in curl -d': { request: 'curl $BASE/to -d \'{"a":"V"}\'', read: ({ body }) => JSON.parse(body).a },
  header: {
    request: 'GET $BASE/to\nX-V: (V)',
    read: ({ headers }) =>
      Buffer.from(headers['x-v'] as string, 'latin1')
        .toString()
        .slice(1, -1),
    mayStop: /[\0\r\n]/,
  },
};

const FROM = '# @name from\nGET $BASE/from\n';
/** What stands above the request, and the placeholder. */
const SOURCES: Record<string, [above: string, placeholder: string]> = {
  response: [`${FROM}###\n`, '{{from.response.body.$.v}}'],
  script: [`${FROM}\n> {% client.global.set("g", response.body.v) %}\n###\n`, '{{g}}'],
  row: ['', '{{cell}}'],
  secret: ['', '{{$secret s}}'],
  prompt: ['# @prompt p\n', '{{p}}'],
  definition: [`${FROM}###\n@d = {{from.v}}\n@e = {{d}}\n`, '{{e}}'],
  member: ['@o = {"m": "{{cell}}"}\n', '{{o.m}}'],
  list: [`${FROM}###\n# @loop for item of ["{{from.v}}"]\n`, '{{item}}'],
  environment: ['', '{{entry}}'],
};

describe('any text from any source of data, in any position', () => {
  const project = useProject();

  for (const [name, { request, read, mayStop }] of Object.entries(POSITIONS)) {
    it(`arrives exactly, or not at all: ${name}`, async () => {
      const { server } = project;
      await fc.assert(
        fc.asyncProperty(anyText, fc.constantFrom(...Object.keys(SOURCES)), async (text, source) => {
          // The two exceptions by design: escapes in a field, and XML that a script has built.
          fc.pre(!(/query|form/.test(name) && /%[\da-f]{2}/i.test(text)));
          fc.pre(!(name === 'XML text' && source === 'script' && /<.*>|&.*;/s.test(text)));
          const [above, placeholder] = SOURCES[source];
          server.seen.length = 0;
          server.routes.from = (_, response) => json(response, JSON.stringify({ v: text }));
          project.host.ask = project.host.namedSecret = async () => text;
          const results = await project.run(above + request.replace(/\bV\b(?!:)/, () => placeholder), {
            rows: [new Map([['cell', JSON.stringify(text)]])],
            files: {
              'http-client.env.json': '{"$shared": {"entry": "{{cell}}"}}',
              'form.txt': `v=${placeholder}&z=1`,
              'body.json': `{"v": "${placeholder}", "z": 1}`,
            },
          });
          const seen = server.seen.filter(({ url }) => url.startsWith('/to'));
          const { error } = results.at(-1)!;
          if (error) assert.ok(seen.length === 0 && error.kind === 'input' && mayStop?.test(text), error.message);
          else assert.deepEqual(seen.map(read), [text]);
        }),
        { seed: 20261220, numRuns: Number(process.env.REQLINE_PROPERTY_RUNS ?? 60) },
      );
    });
  }
});
