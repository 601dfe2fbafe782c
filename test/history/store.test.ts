import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import type { ReceivedBody } from '../../src/body/response';
import { keptOverrides } from '../../src/history/recorded-request';
import { Recorder } from '../../src/history/recorder';
import { HistoryStore } from '../../src/history/store';
import { useProject, type TestRunOptions } from '../support/run';
import { json } from '../support/server';

const SECRET = 'sésame-open';
const bytesOf = (body: ReceivedBody) => body.read(0, body.size);

describe('the history', () => {
  const project = useProject({
    size: ({ url }, response) => response.end(Buffer.alloc(Number(url.split('/')[2]), 0xfe)),
    echo: ({ body, url }, response) =>
      json(response, `"${'x'.repeat(256 * 1024 - 4)}${body}"`, 200, { Echo: url, 'Set-Cookie': 'sid=cookie-value' }),
  });
  let limits = { entries: 0, bytes: 0 };
  let store: HistoryStore;
  let failures: unknown[];
  const folder = () => project.folder.path('history');
  const paths = async () => (await new HistoryStore(folder()).list()).map(({ url }) => new URL(url).pathname);
  const record = async (text: string, options?: TestRunOptions) => {
    const recorder = new Recorder(store, {
      limits: () => limits,
      onChange: () => undefined,
      onFailure: (error) => failures.push(error),
    });
    await project.run(text, { ...options, report: (result) => recorder.record(result) });
    await recorder.settled();
  };
  const newest = async () => store.open((await store.list())[0]);
  beforeEach(() => {
    limits = { entries: 50, bytes: 20_000_000 };
    failures = [];
    store = new HistoryStore(folder());
  });

  it('notes that a request had namesakes, and what a run line set, but not to what', async () => {
    await record('run #a (@pw=typed-value)\n\n### a\nGET $BASE/one\n\n### a\nGET $BASE/two');
    const entry = (await store.list()).at(-1)!;
    const { source } = (await store.open(entry)).result.attempt;
    assert.deepEqual([source.hasNamesakes, source.overrides], [true, { pw: null }]);
    assert.throws(() => keptOverrides(source), /set pw for this request.*nothing was sent/);
  });

  it('gives a later session the exact bytes, the checks and the request', async () => {
    await record('# @name big\nPOST $BASE/size/1500000\nX-A: 1\n\nsent\n\n?? status == 201');
    store = new HistoryStore(folder());
    const { result, caveat } = await newest();
    assert.deepEqual(await bytesOf(result.response!.body), Buffer.alloc(1_500_000, 0xfe));
    assert.deepEqual(
      [caveat, result.outcome, result.checks[0].actual, result.attempt.source.name],
      [undefined, 'failed', '200', 'big'],
    );
    assert.deepEqual(
      [result.request!.headers[0], result.request!.body!.parts],
      [{ name: 'X-A', value: '1' }, [{ bytes: Buffer.from('sent') }]],
    );
  });

  it('deletes one entry, and spares those that it is told to when it trims', async () => {
    await record('GET $BASE/a\n###\nGET $BASE/b\n###\nGET $BASE/c\n###\nGET $BASE/d');
    await store.delete((await store.list())[1]);
    assert.deepEqual(await paths(), ['/d', '/b', '/a']);
    await store.trim({ ...limits, entries: 1, spares: ({ url }) => url.endsWith('/a') });
    assert.deepEqual(await paths(), ['/d', '/a']);
  });

  it('takes what was sent or failed to connect, but not @no-log or a mistake', async () => {
    project.server.routes.reset = (_, response) => response.destroy();
    await record('POST $BASE/reset\n###\n# @no-log\nGET $BASE/hidden\n###\nGET $BASE/{{nope}}\n###\nGET $BASE/ok');
    assert.deepEqual(await paths(), ['/ok', '/reset']);
    assert.equal((await store.open((await store.list())[1])).result.error?.kind, 'transfer');
  });

  it('stores no secret, wherever it shows, and says when a body is masked', async () => {
    const text =
      'POST $BASE/echo/{{key}}\nAuthorization: Bearer {{$randomInt 777777 777778}}\n\n{{key}}\n\n> {% client.log(request.body()) %}\n?? status == {{key}}';
    await record(text, { files: { 'http-client.private.env.json': JSON.stringify({ $shared: { key: SECRET } }) } });
    const [id] = fs.readdirSync(folder());
    const stored = fs
      .readdirSync(path.join(folder(), id))
      .map((name) => fs.readFileSync(path.join(folder(), id, name), 'utf8'))
      .join();
    assert.doesNotMatch(stored, /same-open|cookie-value|Bearer 777777/);
    const { result, caveat } = await newest();
    assert.deepEqual(result.request!.body!.parts, [{ bytes: Buffer.from('••••••') }]);
    assert.ok((await bytesOf(result.response!.body)).toString().endsWith('x••••••"') && caveat?.hasBody);
    await record('GET $BASE/size/300000');
    assert.equal((await newest()).caveat, undefined);
  });

  it('keeps the newest entries within its count and its bytes', async () => {
    limits = { entries: 3, bytes: 1_000_000 };
    await record('# @loop for 30\nGET $BASE/{{$index}}');
    assert.deepEqual(await paths(), ['/29', '/28', '/27']);
    limits.entries = 50;
    await record('# @loop for 6\nGET $BASE/size/24000{{$index}}');
    assert.deepEqual(await paths(), ['/size/240005', '/size/240004', '/size/240003', '/size/240002']);
    await record('GET $BASE/size/300000');
    assert.match((await newest()).caveat!.text, /300 KB, too much/);
  });

  it('refers to a download, and notices when that file changes', async () => {
    await record('GET $BASE/size/5\n\n>> a.bin');
    assert.deepEqual(await bytesOf((await newest()).result.response!.body), Buffer.alloc(5, 0xfe));
    project.folder.write({ 'a.bin': 'another' });
    assert.match((await newest()).caveat!.text, /changed or removed/);
  });

  it("passes over damaged entries, sweeps a dead process's scratch, and leaves a later release's entry alone", async () => {
    await record('GET $BASE/cut\n###\nGET $BASE/good');
    const [cut] = fs.readdirSync(folder()).sort();
    fs.truncateSync(path.join(folder(), cut, 'body'), 1);
    const { stdout: deadOwner } = await promisify(execFile)(process.execPath, [
      '--import=tsx',
      '-p',
      'require("./src/body/file-owner.ts").ownerTag()',
    ]);
    project.folder.write({
      'history/900000000000001-a/summary.json': '{"vers',
      'history/900000000000002-a/summary.json': '{"version": 2}',
      [`history/scratch-${deadOwner.trim()}-a/body`]: 'half',
    });
    assert.deepEqual(await paths(), ['/good', '/cut']);
    assert.match((await store.open((await store.list())[1])).caveat!.text, /damaged/);
    await store.trim({ entries: 0, bytes: 0 });
    assert.deepEqual(fs.readdirSync(folder()), ['900000000000002-a']);
    await store.clear();
    assert.deepEqual(fs.readdirSync(folder()), []);
  });

  it('reports a disk that fails, and goes on afterwards', async () => {
    project.folder.write({ history: 'a file in the way' });
    await record('GET $BASE/lost');
    fs.rmSync(folder());
    await record('GET $BASE/kept');
    assert.deepEqual([failures.length, await paths()], [1, ['/kept']]);
  });

  it('is shared by two processes that write and trim at once', async () => {
    const writer = path.join(__dirname, 'writer.ts');
    await Promise.all(
      ['a', 'b'].map((name) => promisify(execFile)(process.execPath, ['--import=tsx', writer, folder(), name])),
    );
    const entries = await store.list();
    assert.deepEqual([entries.length, fs.readdirSync(folder()).length], [10, 10]);
    for (const entry of entries)
      assert.equal((await bytesOf((await store.open(entry)).result.response!.body)).toString(), entry.url);
  });

  it('opens format version 1', async () => {
    fs.cpSync(path.join(__dirname, 'version-1'), folder(), { recursive: true });
    const { result } = await newest();
    const { attempt, request, response, checks, logs } = result;
    assert.deepEqual(
      [
        attempt.environment,
        attempt.source.text,
        request?.body?.parts,
        response?.status,
        response?.hops[0].sent.method,
        checks[0].passed,
        logs[0].text,
      ],
      ['dev', '# @name add\nPOST {{base}}/books\n\n{}', [{ bytes: Buffer.from('{}') }], 201, 'POST', true, 'added'],
    );
    assert.equal((await bytesOf(response!.body)).toString(), '{"id":9007199254740993123}');
  });
});
