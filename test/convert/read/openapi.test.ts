import assert from 'node:assert/strict';
import { fixture, useImports } from '../imports';

const servers = [{ url: 'http://localhost:4100' }];
const api = (post: object, schemas = {}, more = {}) => ({
  openapi: '3.0.3',
  info: { title: 'API' },
  servers,
  paths: { '/a': { post } },
  components: { schemas, ...more },
});
const taking = (schema: object, type = 'application/json') => ({ requestBody: { content: { [type]: { schema } } } });
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

describe('importing OpenAPI and Swagger', () => {
  const imports = useImports();

  it('runs each operation with a sample, in the environment of a server', async () => {
    const report = await imports.add(fixture('library.openapi.yaml'), 'library.yaml');
    assert.deepEqual(report.environments, ['production', '127.0.0.1']);
    assert.equal(imports.json('http-client.env.json').$shared.baseUrl, 'https://eu.example.com/v1');
    assert.match(report.messages, /still need a value.*: branchKey, memberToken\./);
    imports.project.write({
      'out/http-client.private.env.json': '{"$shared": {"memberToken": "t", "branchKey": "k"}}',
    });

    const [label, scan, get, put] = await imports.run('127.0.0.1');
    assert.equal(label.body, '<Label width="2.50">\n  <text>A &amp; B</text>\n</Label>');
    assert.deepEqual([label.headers['x-branch-key'], label.headers.authorization], ['k', undefined]);
    assert.match(scan.body, /name="page"\r\n\r\n1\r\n/);
    assert.equal(get.url, '/v1/shelves/9007199254740993?tag=a%20b&tag=c');
    assert.deepEqual(
      [get.headers.authorization, get.headers['x-branch'], get.headers.accept],
      ['Bearer t', 'north', 'application/json'],
    );
    assert.equal(
      put.body.replace(/\s/g, ''),
      '{"name":"string","serial":12345678901234567890,"price":1.10,"opened":"2024-02-29","children":[],"note":"user@example.com"}',
    );
  });

  it('reads Swagger 2, with exact numbers in JSON', async () => {
    const ids = { name: 'ids', in: 'query', required: true, type: 'array', default: [1, 2] };
    const swagger = {
      swagger: '2.0',
      host: 'localhost:4100',
      basePath: '/v2/',
      schemes: ['http'],
      parameters: { ids },
      paths: {
        '/pets': {
          post: { parameters: [{ $ref: '#/parameters/ids' }, { in: 'body', schema: { $ref: '#/definitions/Pet' } }] },
        },
        '/pets/{baseUrl}': {
          put: { parameters: [{ name: 'name', in: 'formData', type: 'string', 'x-example': 'Rex & co' }] },
        },
      },
      definitions: { Pet: { properties: { id: { example: 'LONG' }, mate: { $ref: '#/definitions/Pet' } } } },
    };
    await imports.add(JSON.stringify(swagger).replace('"LONG"', '9007199254740993'));
    const seen = (await imports.run()).map(({ url, body }) => [url, body]);
    assert.deepEqual(seen, [
      ['/v2/pets?ids=1,2', '{\n  "id": 9007199254740993\n}'],
      ['/v2/pets/1', 'name=Rex%20%26%20co'],
    ]);
  });

  it('writes parameters in their style', async () => {
    const parameter = (name: string, example: unknown, more = {}) => ({
      name,
      in: 'query',
      required: true,
      example,
      ...more,
    });
    const parameters = [
      parameter('a', [1, 2], { explode: false }),
      parameter('b', [1, 2], { style: 'pipeDelimited' }),
      parameter('c', { x: 1 }, { style: 'deepObject' }),
      parameter('d', { y: false }),
      parameter('e', 'v', { in: 'cookie' }),
    ];
    await imports.add(api({ parameters }));
    const [{ url, headers }] = await imports.run();
    assert.deepEqual([url, headers.cookie], ['/a?a=1,2&b=1%7C2&c%5Bx%5D=1&y=false', 'e=v']);
  });

  it('sets up OAuth 2 with blanks for the client', async () => {
    const shop = { type: 'oauth2', flows: { implicit: {}, clientCredentials: { tokenUrl: '/token' } } };
    await imports.add(api({ security: [{ shop: ['read'] }] }, {}, { securitySchemes: { shop } }));
    imports.server.routes.token = (_, response) =>
      response.setHeader('Content-Type', 'application/json').end('{"access_token":"issued","token_type":"bearer"}');
    assert.deepEqual(imports.json('http-client.private.env.json'), {
      $shared: { shop_clientId: '', shop_clientSecret: '' },
    });
    imports.project.write({
      'out/http-client.private.env.json': '{"$shared": {"shop_clientId": "a", "shop_clientSecret": "b"}}',
    });
    const [token, request] = await imports.run();
    assert.deepEqual(
      [new URLSearchParams(token.body).get('scope'), request.headers.authorization],
      ['read', 'Bearer issued'],
    );
  });

  it('opens no reference outside the file, and survives broken ones', async () => {
    imports.project.write({ 'other.json': '{"example": "from the file"}' });
    const properties = {
      a: { $ref: 'http://localhost:4100/s.json' },
      b: { $ref: './other.json' },
      c: ref('Gone'),
      d: ref('Loop'),
    };
    const { messages } = await imports.add(api(taking({ properties }), { Loop: ref('Loop') }));
    assert.deepEqual(imports.server.seen, []);
    assert.equal(messages.match(/is not fetched/g)?.length, 2);
    assert.equal(messages.match(/leads nowhere/g)?.length, 2);
    assert.deepEqual(JSON.parse((await imports.run())[0].body), { a: null, b: null, c: null, d: null });
  });

  it('bounds the sample of a schema that multiplies', async () => {
    const level = (next: object) => ({ properties: Object.fromEntries([...'abcdefghij'].map((name) => [name, next])) });
    const schemas = Object.fromEntries(
      Array.from({ length: 30 }, (_, index) => [`S${index}`, level(ref(`S${index + 1}`))]),
    );
    const list = { type: 'array', minItems: 1e9, items: { type: 'string', minLength: 1e9 } };
    const { messages } = await imports.add(
      api(taking({ properties: { tree: ref('S0'), list } }), { ...schemas, S30: {} }),
    );
    assert.match(messages, /cut short/);
    const [{ body }] = await imports.run();
    assert.deepEqual(Object.keys(JSON.parse(body)), ['tree', 'list']);
    assert.ok(body.length < 100_000);
  });

  it('bounds YAML aliases that multiply or hold themselves', async () => {
    const head = 'openapi: 3.0.0\nservers: [{url: "http://localhost:4100"}]\n';
    const using = (example: string) =>
      `paths: {/a: {post: {requestBody: {content: {application/json: {example: ${example}}}}}}}`;
    const levels = Array.from(
      { length: 12 },
      (_, index) => `x${index + 1}: &x${index + 1} [${`*x${index},`.repeat(9)}]\n`,
    );
    await assert.rejects(imports.add(`${head}x0: &x0 lol\n${levels.join('')}${using('*x12')}`, 'a.yml'), {
      name: 'ImportLimitError',
    });
    assert.match((await imports.add(head + using('&self [*self]'), 'a.yml')).messages, /holds itself/);
  });

  it('merges schemas of different types quietly', async () => {
    const warnings: unknown[] = [];
    const { warn } = console;
    console.warn = (message) => warnings.push(message);
    const properties = {
      a: { type: 'string', oneOf: [{ type: 'integer' }] },
      b: { allOf: [{ minimum: 3 }, { type: 'string' }] },
    };
    await imports.add(api(taking({ properties }))).finally(() => (console.warn = warn));
    assert.deepEqual([warnings, JSON.parse((await imports.run())[0].body)], [[], { a: 'string', b: 3 }]);
  });

  it('says so when no host is named', async () => {
    const { messages } = await imports.add({ ...api({}), servers: [{ url: '/api' }] });
    assert.match(messages, /names no host/);
    assert.equal(imports.json('http-client.env.json').$shared.baseUrl, 'http://localhost/api');
  });
});
