import assert from 'node:assert/strict';
import fs from 'node:fs';
import { parse } from '../../src/syntax/parser';
import type { RequestResult } from '../../src/run/events';
import { useProject } from '../support/run';

describe('files around a request', () => {
  const project = useProject();

  describe('encodings', () => {
    const text = () => `POST ${project.server.base}\r\n\r\né😀\r\nb`;
    for (const [name, encode] of Object.entries({
      'UTF-8 with a BOM': (text: string) => Buffer.from(`\ufeff${text}`),
      'UTF-16 LE': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      'UTF-16 BE': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      'UTF-16 without a BOM': (text: string) => Buffer.from(text, 'utf16le'),
    })) {
      it(`reads ${name}`, async () => assert.equal((await project.sent(encode(text()))).body, 'é😀\nb'));
    }

    it('refuses other bytes, naming the line', async () => {
      const { message, location } = await project.refused(Buffer.from(text(), 'latin1'));
      assert.deepEqual([/not valid UTF-8.*code page/.test(message), location?.line], [true, 3]);
      assert.match(
        (await project.refused(Buffer.from(`\ufeff${text()}`, 'utf16le').subarray(0, -1))).message,
        /not valid UTF-16/,
      );
    });

    it("refuses an editor's garbled text of such a file", async () => {
      const bytes = Buffer.from(text(), 'latin1');
      project.write({ 'a.http': bytes });
      const results: RequestResult[] = [];
      await project.session.run([{ file: project.folder.path('a.http'), document: parse(bytes.toString()) }], {
        signal: new AbortController().signal,
        report: (result) => void results.push(result),
      });
      assert.deepEqual([results.map(({ error }) => error?.name), project.server.seen], [['EncodingError'], []]);
    });
  });

  describe('limits', () => {
    it('refuses a file over 50 MB', async () => {
      project.write({ 'big.http': '' });
      fs.truncateSync(project.folder.path('big.http'), 50_000_001);
      assert.match((await project.refused('import big.http\nGET $BASE')).message, /limit of 50 MB/);
    });

    it('refuses a file of over 5 million lines', async () => {
      assert.match((await project.refused(`GET $BASE${'\n'.repeat(5_000_000)}`)).message, /limit of 5 million lines/);
    });

    it('refuses imports that nest too deeply, and allows a circle', async () => {
      const files = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`${i}.http`, `import ${i + 1}.http`]));
      assert.match((await project.refused('import 0.http\nGET $BASE', { files })).message, /limit of 16/);
      assert.equal(
        (await project.sent('import a.http\nGET $BASE/{{a}}', { files: { 'a.http': 'import main.http\n@a = 1' } })).url,
        '/1',
      );
    });
  });

  describe('environments', () => {
    it('merge from the root down, private over public', async () => {
      const files = {
        'http-client.env.json': '\ufeff{/* c */ "$schema": "x", "dev": {"a": 1, "b": 0, "c": 0,},}',
        'http-client.private.env.json': '{"dev": {"c": 3}}',
        'sub/http-client.env.json': '{"dev": {"b": 2, "c": 0}}',
        'sub/env/http-client.env.json': '{"dev": {"d": "{{$shared e}}"}, "$shared": {"e": 4}}',
        'sub/http-client.env.json.user': '',
      };
      assert.equal(
        (await project.sent('GET $BASE/{{a}}{{b}}{{c}}{{d}}', { file: 'sub/a.http', files, environment: 'dev' })).url,
        '/1234',
      );
    });

    it('count at once when edited, saved or not', async () => {
      await project.sent('GET $BASE/{{a}}', { files: { 'http-client.env.json': '{"$shared": {"a": 1}}' } });
      await project.sent('GET $BASE/{{a}}', { files: { 'http-client.env.json': '{"$shared": {"a": 2}}' } });
      project.host.unsavedText = (file) => (file.endsWith('.json') ? '{"$shared": {"a": 3}}' : undefined);
      await project.sent('GET $BASE/{{a}}');
      assert.deepEqual(project.server.urls(), ['/1', '/2', '/3']);
    });

    it('report a broken file with its line', async () => {
      for (const json of ['{\n"dev": {\n"a" 1}}', '{\n\n"host": "x"}']) {
        const { location } = await project.refused('GET $BASE', { files: { 'http-client.env.json': json } });
        assert.deepEqual([location?.file, location?.line], [project.folder.path('http-client.env.json'), 3]);
      }
    });

    it('make private values secret, in each form that they take', async () => {
      const files = {
        'http-client.env.json': '{"$shared": {"open": "public"}}',
        'http-client.private.env.json': '{"$shared": {"key": "s3 c/r\\"t"}}',
      };
      const [{ attempt, request }] = await project.run('GET $BASE/{{open}}?a={{key}}&b={{%key}}', { files });
      assert.equal(attempt.secrets.mask(request!.url), `${project.server.base}/public?a=••••••&b=••••••`);
    });

    it('make the elements of a private array secret', async () => {
      const files = { 'http-client.private.env.json': '{"$shared": {"users": [{"name": "first"}, {"name": 123456}]}}' };
      const results = await project.run('GET $BASE/name/{{users[*].name}}', { files });
      assert.deepEqual(
        results.map(({ attempt, request }) => attempt.secrets.mask(request!.url).split('/').slice(3).join()),
        ['name,••••••', 'name,••••••'],
      );
    });

    it("name Visual Studio's secret providers as not supported", async () => {
      const files = { 'http-client.env.json': '{"$shared": {"k": {"provider": "AzureKeyVault", "secretName": "x"}}}' };
      assert.match(
        (await project.refused('GET $BASE/{{k}}', { files })).message,
        /AzureKeyVault provider, which is not supported/,
      );
    });

    it('ask before an unsafe method when protected', async () => {
      const asked: string[] = [];
      project.host.confirm = async ({ message }) => asked.push(message) === 1;
      const files = { 'http-client.env.json': '{"live": {"$protected": true}}' };
      await project.run('GET $BASE/a\n###\nPUT $BASE/b\n###\nDELETE $BASE/c', { files, environment: 'live' });
      assert.deepEqual(
        [project.server.urls(), asked.map((message) => /live is protected. Send (\w+)/.exec(message)?.[1])],
        [
          ['/a', '/b'],
          ['PUT', 'DELETE'],
        ],
      );
    });
  });

  describe('in an untrusted workspace', () => {
    beforeEach(() => {
      project.trusted = false;
      project.processVariables = { A: 'a' };
      project.write({ '../outside.txt': 'x', '../outside.http': '@a = 1', '.env': 'A=a', 'in.txt': 'in' });
      fs.symlinkSync(project.folder.path('..'), project.folder.path('link'), 'junction');
    });

    it('still sends, with files from inside', async () =>
      assert.equal((await project.sent('POST $BASE\n\n< in.txt')).body, 'in'));

    for (const text of [
      'GET $BASE/{{$processEnv A}}',
      'GET $BASE/{{$env.A}}',
      'GET $BASE/{{$dotenv A}}',
      'POST $BASE\n\n< .env',
      'POST $BASE\n\n< ../outside.txt',
      'POST $BASE\n\n<@ link/outside.txt',
      'curl $BASE -F f=@../outside.txt',
      'import ../outside.http\nGET $BASE/{{a}}',
      'GET $BASE\n\n>> out.json',
      '< {% client.log(1) %}\nGET $BASE',
      'curl --unix-socket own.sock $BASE',
    ]) {
      it(`refuses ${JSON.stringify(text)}, and says why`, async () => {
        const { message, remedies } = await project.refused(text);
        assert.deepEqual([/not trusted/.test(message), remedies], [true, [{ kind: 'trustWorkspace' }]]);
      });
    }

    it('shows a response but runs no handler on it', async () => {
      const [{ response, error }] = await project.run('GET $BASE\n\n> {% client.global.set("a", 1) %}');
      assert.deepEqual(
        [response?.status, error?.name, project.session.globalsOf(undefined).size],
        [200, 'UntrustedError', 0],
      );
    });

    it('reads no environment file above the workspace', async () => {
      project.write({ '../http-client.env.json': '{"$shared": {"a": 1}}' });
      assert.match((await project.refused('GET $BASE/{{a}}')).message, /not defined/);
      project.trusted = true;
      assert.equal((await project.sent('GET $BASE/{{a}}')).url, '/1');
    });
  });
});
