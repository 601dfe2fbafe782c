import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { parse as parseYaml } from 'yaml';
import { importFile } from '../../src/convert/import';
import { readExport } from '../../src/convert/read/detect';
import { planImport } from '../../src/convert/write/plan';
import { InputError } from '../../src/errors';
import { filesUnder, fixture, postman, useImports } from './imports';

const BASE = 'http://localhost:4100';
const environment = (values: object) => ({
  name: 'dev',
  values: Object.entries(values).map(([key, value]) => ({ key, value })),
});

describe('importing a file', () => {
  const imports = useImports();
  const { folder } = imports.project;

  describe('that is not usable', () => {
    const cases: [string, unknown, RegExp, number?][] = [
      ['an empty file', '', /is empty/],
      ['prose', 'Dear reader', /is not a Postman/],
      ['other JSON', { a: 1 }, /is not a Postman/],
      ['broken JSON', '{\n"item": [\n1 2]}', /not valid JSON: comma expected/, 3],
      ['broken YAML', 'openapi: 3.0.0\npaths:\n  a: [\n', /not valid YAML/, 4],
      ['endless nesting', '['.repeat(100_000), /nested more than 200/, 1],
      ['Postman 1', { requests: [], order: [] }, /version 2\.1/],
      ['Swagger 1', { swagger: '1.2' }, /Only OpenAPI 3 and Swagger 2/],
      ['an archive', Buffer.from('PK\x03\x04'), /Unpack it/],
      ['a legacy code page', Buffer.from('{\n"item": "é"}', 'latin1'), /not valid UTF-8/, 2],
      ['an empty collection', postman([]), /holds no requests/],
      ['too many requests', postman(Array(20_001).fill({ request: 'a.test' })), /at most 20000/],
    ];
    for (const [name, content, message, line] of cases) {
      it(`names the cause for ${name}, and writes nothing`, async () => {
        const error = await imports.add(content).then(
          () => assert.fail('imported'),
          (error) => error,
        );
        assert.match(error.message, message);
        assert.deepEqual([error.kind, error.location?.line, folder.has('out')], ['input', line, false]);
      });
    }

    it('names a missing file', () =>
      assert.rejects(importFile(folder.path('gone.json'), folder.root), /gone\.json: there is no such file/));
  });

  it('reads UTF-16 and a byte-order mark', async () => {
    await imports.add(Buffer.from(`\ufeff${JSON.stringify(environment({ city: 'Köln' }))}`, 'utf16le'));
    await imports.add(`\ufeff${JSON.stringify(environment({ land: 'Österreich' }))}`);
    assert.deepEqual(imports.json('http-client.env.json'), { dev: { city: 'Köln', land: 'Österreich' } });
  });

  it('gives a result or a clear error whatever type a value has', async () => {
    const samples = [
      ...['bookshop.postman_collection.json', 'notes.thunder-collection.json', 'visit.har'].map((name) =>
        JSON.parse(fixture(name)),
      ),
      parseYaml(fixture('library.openapi.yaml')),
    ];
    const junk = fc.constantFrom(
      null,
      1e21,
      true,
      '',
      'constructor',
      '__proto__',
      [],
      [null],
      [[{}]],
      {},
      { toString: 1 },
      { $ref: '#/paths' },
    );
    const survives = async (sample: object, changes: [number, unknown][]) => {
      const data = structuredClone(sample);
      const places: [object, string][] = [];
      JSON.stringify(data, function (key, value) {
        places.push([this, key]);
        return value;
      });
      for (const [index, value] of changes) Reflect.set(...places[index % places.length], value);
      await readExport(JSON.stringify(data), 'a.json')
        .then(({ collection }) => planImport(collection))
        .catch((error) => assert.ok(error instanceof InputError, error));
    };
    const changes = fc.array(fc.tuple(fc.nat(1000), junk), { minLength: 1, maxLength: 8 });
    await fc.assert(fc.asyncProperty(fc.constantFrom(...samples), changes, survives), { seed: 7, numRuns: 150 });
  });

  it('keeps every name inside the folder, and valid on Windows', async () => {
    const names = [
      '../../up',
      '/etc/x',
      'C:\\x',
      'CON',
      'nul.txt',
      'a?*<>|"',
      'dot. ',
      '..',
      'Same',
      'same',
      '界'.repeat(300),
    ];
    const paths = Object.fromEntries(names.map((name, index) => [`/${index}`, { get: { tags: [name] } }]));
    await imports.add({ openapi: '3.0.0', info: { title: '../..' }, servers: [{ url: BASE }], paths });
    assert.deepEqual(
      filesUnder(folder.path('..')).filter((name) => !name.startsWith('project/out/')),
      ['project/export.json'],
    );
    for (const name of imports.files()) assert.match(name, /^(?!(con|nul)\.)[\p{L}\d-]{1,50}\.(http|env\.json)$/u);
    assert.equal((await imports.run()).length, names.length);
  });

  it('flattens folders that nest too deeply for a path', async () => {
    let item: object = { request: BASE };
    for (let depth = 0; depth < 50; depth++) item = { name: 'level', item: [item] };
    await imports.add(postman([item]));
    assert.deepEqual(imports.files(), ['level/level/level/level.http']);
  });

  describe('with secrets', () => {
    it('writes them only to the private file, which git ignores', async () => {
      const exec = ['pm.environment.set("token", "secret-7");', 'log("secret-1")'];
      const request = {
        method: 'POST',
        url: `http://ann:secret-2@localhost:4100/?access_token=secret-3`,
        header: [
          { key: 'X-Api-Key', value: 'secret-4' },
          { key: 'Cookie', value: 'a=secret-5', disabled: true },
          { key: 'X-Auth-Token', value: '{{plain}}' },
        ],
        body: { mode: 'raw', raw: '{"password": "secret-6\\"", "login": "<pwd>secret-8</pwd>", "tokenType": "jwt"}' },
      };
      await imports.add(
        postman([{ request, event: [{ listen: 'prerequest', script: { exec } }] }], {
          variable: [{ key: 'plain', value: 'secret-1' }],
        }),
      );
      const exposing = imports.files().filter((name) => /secret-\d/.test(imports.text(name)));
      assert.deepEqual(exposing, ['http-client.private.env.json']);
      assert.equal(imports.text('.gitignore'), 'http-client.private.env.json\n');
      assert.match(imports.text('shop.http'), /"tokenType": "jwt"/);
      const [{ url, headers, body }] = await imports.run();
      assert.deepEqual([url, body, headers['x-auth-token']], ['/?access_token=secret-3', request.body.raw, 'secret-1']);
      assert.equal(headers.authorization, `Basic ${btoa('ann:secret-2')}`);
    });

    it('adds to a .gitignore once', async () => {
      folder.write({ 'out/.gitignore': 'dist' });
      await imports.add(environment({ token: 'a' }));
      await imports.add(environment({ password: 'b' }));
      assert.equal(imports.text('.gitignore'), 'dist\nhttp-client.private.env.json\n');
    });
  });

  describe('into a folder that is in use', () => {
    const contents = () => Object.fromEntries(imports.files().map((name) => [name, imports.text(name)]));

    it('gives a second import a folder of its own', async () => {
      await imports.add(fixture('bookshop.postman_collection.json'));
      const before = contents();
      const { messages, extended } = await imports.add(fixture('bookshop.postman_collection.json'));
      assert.match(messages, /its own folder, bookshop\./);
      assert.deepEqual([{ ...contents(), ...before }, extended], [contents(), []]);
      assert.equal((await imports.run()).length, 12);
    });

    it("never lets a collection take another's value for its variable", async () => {
      const named = (name: string) =>
        postman([{ request: '{{url}}' }], { info: { name }, variable: [{ key: 'url', value: `${BASE}/${name}` }] });
      await imports.add(named('a'));
      await imports.add(named('b'));
      assert.deepEqual(
        (await imports.run()).map(({ url }) => url),
        ['/a', '/b'],
      );
    });

    it('only inserts into an environment file', async () => {
      const lines = [
        '\ufeff{',
        '\t// ours',
        '\t"dev": {',
        '\t\t"id": 12345678901234567890 // exact',
        '\t},',
        '\t"prod": {},',
        '}',
      ];
      folder.write({ 'out/http-client.env.json': lines.join('\r\n') });
      await imports.add(environment({ a: '1' }));
      await imports.add({ ...environment({ b: '2' }), name: 'prod' });
      await imports.add({ ...environment({ c: '3' }), name: 'test' });
      assert.deepEqual(imports.text('http-client.env.json').split('\r\n'), [
        ...lines.slice(0, 3),
        '\t\t"id": 12345678901234567890, // exact',
        '\t\t"a": "1"',
        '\t},',
        '\t"prod": {',
        '\t\t"b": "2"',
        '\t},',
        '\t"test": {',
        '\t\t"c": "3"',
        '\t},',
        '}',
      ]);
    });

    it('renames an environment that disagrees, and skips one that is already there', async () => {
      for (const host of ['a', 'a', 'b', 'b']) await imports.add(environment({ host }));
      assert.deepEqual(imports.json('http-client.env.json'), { dev: { host: 'a' }, 'dev-2': { host: 'b' } });
    });

    it('leaves a broken environment file alone', async () => {
      folder.write({ 'out/http-client.env.json': '{"dev": ' });
      await assert.rejects(
        imports.add(environment({ token: 'a' })),
        /Nothing can be added to .*http-client\.env\.json/,
      );
      assert.deepEqual(contents(), { 'http-client.env.json': '{"dev": ' });
    });

    it('writes through no link', async function () {
      if (process.platform === 'win32') this.skip();
      folder.write({ 'elsewhere/env.json': '{}', 'out/keep': '' });
      fs.symlinkSync(folder.path('elsewhere'), folder.path('out/02-books'));
      fs.symlinkSync(folder.path('elsewhere/env.json'), folder.path('out/http-client.env.json'));
      await imports.add(fixture('bookshop.postman_collection.json'));
      assert.deepEqual(
        [filesUnder(folder.path('elsewhere')), String(folder.read('elsewhere/env.json'))],
        [['env.json'], '{}'],
      );
    });

    it('reports an output folder that is a file', async () => {
      folder.write({ out: 'mine' });
      await assert.rejects(imports.add(environment({ a: '1' })), { name: 'ImportWriteError' });
      assert.equal(String(folder.read('out')), 'mine');
    });
  });
});
