import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import type http from 'node:http';
import path from 'node:path';
import zlib from 'node:zlib';
import { until, useRig } from '../transport/rig';

const CONTENT = randomBytes(1_500_000);
const OTHER = randomBytes(CONTENT.length);
const sha256 = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');

describe('saving a response', () => {
  const rig = useRig();
  const read = (name: string) => fs.readFileSync(rig.path(name));
  const ranges = () => rig.seen.map(({ headers }) => headers.range);

  /** A file server whose behaviour a test changes as it goes. It sends at most `allowance` bytes of each body. */
  async function source(initial: object = {}) {
    const state = {
      content: CONTENT,
      headers: { ETag: '"1"' } as http.OutgoingHttpHeaders,
      allowance: Infinity,
      afterAllowance: (response: http.ServerResponse): unknown => response.socket?.end(),
      honoursIfRange: true,
      shift: 0,
      url: '',
      ...initial,
    };
    const origin = await rig.serve(({ headers }, response) => {
      const { content } = state;
      const isCurrent = Object.values(state.headers).includes(headers['if-range']) || !state.honoursIfRange;
      const start = headers.range && isCurrent ? Number(/\d+/.exec(headers.range)?.[0]) + state.shift : 0;
      if (start >= content.length) return response.writeHead(416).end();
      if (start) response.setHeader('Content-Range', `bytes ${start}-${content.length - 1}/${content.length}`);
      response.writeHead(start ? 206 : 200, { 'Content-Length': content.length - start, ...state.headers });
      if (start + state.allowance >= content.length) return response.end(content.subarray(start));
      response.write(content.subarray(start, start + state.allowance), () => state.afterAllowance(response));
    });
    state.url = `${origin}/data.bin?token=hush`;
    return state;
  }

  /** Leaves the first 600 bytes set aside. */
  async function interrupted(initial: object = {}) {
    const server = await source({ allowance: 100, ...initial });
    const result = await rig.save(server.url, 'a');
    server.allowance = Infinity;
    return { server, result };
  }

  /** Saves `a` from a process of its own, which prints the error. */
  function saveInProcess(url: string, shellPrefix?: string) {
    const script = `const { Rig } = require(${JSON.stringify(path.join(__dirname, '../transport/rig.ts'))});
      new Rig().send(process.argv[1], { save: { path: process.argv[2], overwrite: true } }).then((result) => console.log(result.message));`;
    const args = ['--import', 'tsx', '-e', script, url, rig.path('a')];
    const child = shellPrefix
      ? spawn('sh', ['-c', `${shellPrefix}; exec "$0" "$@"`, process.execPath, ...args])
      : spawn(process.execPath, args);
    rig.afterTest(() => child.kill('SIGKILL'));
    return child;
  }

  it('creates folders, and reports the file and its SHA-256', async () => {
    const { response, bytes, error } = await rig.save((await source()).url, 'x/y/a', {
      sha256: sha256(CONTENT).toUpperCase(),
    });
    assert.deepEqual(
      [error, response?.saved],
      [undefined, { path: rig.path('x/y/a'), size: CONTENT.length, sha256: sha256(CONTENT) }],
    );
    assert.ok(read('x/y/a').equals(CONTENT) && bytes.equals(CONTENT));
    assert.deepEqual(fs.readdirSync(rig.path('x/y')), ['a']);
  });

  it('gives each of 50 racing saves a name of its own', async () => {
    const origin = await rig.serve((_, response) => response.setHeader('ETag', '"1"').end(String(rig.seen.length)));
    rig.write('a.txt', 'old');
    const results = await Promise.all(
      Array.from({ length: 50 }, () => rig.save(origin, 'a.txt', { overwrite: false })),
    );
    for (const { response, text } of results) assert.equal(fs.readFileSync(response?.saved?.path ?? '', 'utf8'), text);
    assert.deepEqual([`${read('a.txt')}`, rig.files().length, rig.files().includes('a-50.txt')], ['old', 51, true]);
  });

  it('lets the response name a file in a folder, and nowhere else', async () => {
    const { url } = await source({ headers: { 'Content-Disposition': 'attachment; filename="../../.report.csv"' } });
    await rig.save(url, 'out/');
    await rig.save(url, 'out', { overwrite: false });
    assert.deepEqual([rig.files(), fs.readdirSync(rig.path('out')).sort()], [['out'], ['report-1.csv', 'report.csv']]);
  });

  it('shows the body when the folder cannot be made', async () => {
    rig.write('file', '');
    const { message, text } = await rig.save(await rig.serve(), 'file/a');
    assert.match(message, /Could not save to .*a part of the path is a file/);
    assert.equal(text, 'ok');
  });

  it('verifies @sha256 without a save too', async () => {
    const origin = await rig.serve();
    assert.equal((await rig.send(origin, { sha256: sha256(Buffer.from('ok')) })).error, undefined);
    assert.match((await rig.send(origin, { sha256: sha256(CONTENT) })).message, /@sha256 expects/);
  });

  it('saves a range that the user asked for', async () => {
    const { url } = await source({ honoursIfRange: false });
    await rig.save(url, 'a', { headers: { Range: 'bytes=10-' } });
    assert.ok(read('a').equals(CONTENT.subarray(10)));
    assert.equal(rig.seen[0].headers['accept-encoding'], 'identity');
  });

  describe('leaves the target untouched', () => {
    beforeEach(() => rig.write('a', 'old'));
    const assertUntouched = () => assert.deepEqual([`${read('a')}`, rig.files()], ['old', ['a']]);

    it('after an error page, which is shown, or a status with nothing to save', async () => {
      const origin = await rig.serve(({ url }, response) => response.writeHead(Number(url?.slice(1))).end('page'));
      for (const status of [404, 500, 302, 206]) {
        const { message, text } = await rig.save(`${origin}/${status}`, 'a');
        assert.match(message, new RegExp(`Nothing was saved .* answered ${status}`));
        assert.equal(text, 'page');
      }
      assert.match((await rig.save(`${origin}/304`, 'a')).notes.join(), /Nothing was saved/);
      assert.match((await rig.save(`${origin}/200`, 'a', { method: 'HEAD' })).notes.join(), /Nothing was saved/);
      assertUntouched();
    });

    it('after a wrong SHA-256', async () => {
      const { message } = await rig.save((await source()).url, 'a', { sha256: sha256(OTHER) });
      assert.match(message, new RegExp(`${sha256(CONTENT)}.*${sha256(OTHER)}. Nothing was saved`));
      assertUntouched();
    });

    it('after a cancel', async () => {
      const cancel = new AbortController();
      const { url } = await source({ allowance: 1000, afterAllowance: () => undefined });
      const { error } = await rig.save(url, 'a', { signal: cancel.signal, onProgress: () => cancel.abort() });
      assert.equal(error?.kind, 'cancelled');
      assertUntouched();
    });

    it('after damaged gzip', async () => {
      const content = zlib.gzipSync(CONTENT).fill(0, 1000, 1010);
      const { url } = await source({ content, headers: { 'Content-Encoding': 'gzip' } });
      assert.match((await rig.save(url, 'a')).message, /Nothing was saved.*gzip data is damaged/);
      assertUntouched();
    });

    it('when the disk takes no more', async function () {
      if (process.platform === 'win32') this.skip();
      const child = saveInProcess((await source()).url, 'ulimit -f 1000');
      assert.match((await child.stdout.toArray()).join(''), /Could not save .* larger than this system allows/);
      assertUntouched();
    });

    it('when the process is killed, and the next send resumes', async () => {
      const server = await source({ allowance: 1000, afterAllowance: () => undefined });
      const child = saveInProcess(server.url);
      await until(() => rig.files().some((name) => name.endsWith('.part') && read(name).length === 1000));
      child.kill('SIGKILL');
      await once(child, 'exit');
      assert.equal(`${read('a')}`, 'old');
      server.allowance = Infinity;
      assert.equal((await rig.save(server.url, 'a')).response?.saved?.sha256, sha256(CONTENT));
      assert.deepEqual([ranges(), rig.files()], [[undefined, 'bytes=1000-'], ['a']]);
    });
  });

  describe('after a cut', () => {
    const OLD_DATE = 'Mon, 01 Jan 2024 00:00:00 GMT';

    for (const headers of [{ ETag: '"1"' }, { 'Last-Modified': OLD_DATE }]) {
      it(`resumes by itself with ${Object.keys(headers)}, and reports one whole response`, async () => {
        const { response, hops } = await rig.save((await source({ allowance: 600_000, headers })).url, 'a');
        assert.deepEqual(ranges(), [undefined, 'bytes=600000-', 'bytes=1200000-']);
        assert.equal(rig.seen[1].headers['if-range'], Object.values(headers)[0]);
        assert.deepEqual([response?.status, hops.map(({ status }) => status)], [200, [200, 206, 206]]);
        assert.deepEqual([response?.saved?.sha256, sha256(read('a'))], [sha256(CONTENT), sha256(CONTENT)]);
      });
    }

    it('gives up after five resumes, keeps no secret, and goes on at the next send', async () => {
      const { server, result } = await interrupted();
      assert.match(result.message, /cut short/);
      assert.match(result.notes.at(-1) ?? '', /first 600 B are kept/);
      assert.ok(rig.files().every((name) => name.startsWith('.reqline-') && !read(name).includes('hush')));
      const { response } = await rig.save(server.url, 'a');
      assert.deepEqual([ranges().length, ranges().at(-1), rig.files()], [7, 'bytes=600-', ['a']]);
      assert.deepEqual(
        [response?.status, response?.saved?.sha256, sha256(read('a'))],
        [200, sha256(CONTENT), sha256(CONTENT)],
      );
    });

    for (const [change, state] of Object.entries({
      'the source has changed': { content: OTHER, headers: { ETag: '"2"' } },
      'the server ignores If-Range': { content: OTHER, headers: { ETag: '"2"' }, honoursIfRange: false },
      'the validator is gone': { content: OTHER, headers: {}, honoursIfRange: false },
      'the length has changed under one ETag': { content: OTHER.subarray(1) },
      'the source has become shorter than the part': { content: OTHER.subarray(0, 10) },
      'the range starts elsewhere': { shift: 1 },
    })) {
      it(`starts over when ${change}`, async () => {
        const { server } = await interrupted();
        Object.assign(server, state);
        assert.match((await rig.save(server.url, 'a')).notes.join(), /started over/);
        assert.deepEqual([sha256(read('a')), rig.files()], [sha256(server.content), ['a']]);
      });
    }

    it('starts over when a redirect now leads to another file with the same ETag', async () => {
      const [first, second] = [await source({ allowance: 100 }), await source({ content: OTHER })];
      let location = first.url;
      const latest = await rig.serve((_, response) => response.writeHead(302, { Location: location }).end());
      await rig.save(latest, 'a');
      location = second.url;
      await rig.save(latest, 'a');
      assert.equal(sha256(read('a')), sha256(OTHER));
    });

    for (const headers of [
      {},
      { ETag: 'W/"1"', 'Last-Modified': OLD_DATE },
      { 'Last-Modified': OLD_DATE, Date: OLD_DATE },
    ]) {
      it(`asks for no range with only ${JSON.stringify(headers)}`, async () => {
        const { result } = await interrupted({ headers });
        assert.match(result.message, /cut short/);
        assert.deepEqual([ranges(), rig.files()], [[undefined, undefined, undefined], []]);
      });
    }

    it('asks for the plain bytes when compressed ones were cut', async () => {
      const origin = await rig.serve(({ headers }, response) => {
        if (headers['accept-encoding'] === 'identity') return response.end(CONTENT);
        response.writeHead(200, { ETag: '"1"', 'Content-Encoding': 'gzip' });
        response.write(zlib.gzipSync(CONTENT).subarray(0, 500_000), () => response.socket?.end());
      });
      await rig.save(origin, 'a');
      assert.deepEqual([ranges(), sha256(read('a'))], [[undefined, undefined], sha256(CONTENT)]);
    });

    it('does not repeat a POST', async () => {
      await rig.save((await source({ allowance: 100 })).url, 'a', { method: 'POST' });
      assert.deepEqual([rig.seen.length, rig.files()], [1, []]);
    });

    it('lets only one of two sends take over the kept bytes', async () => {
      const { server } = await interrupted();
      await Promise.all([1, 2].map(() => rig.save(server.url, 'a', { overwrite: false })));
      assert.deepEqual(ranges().slice(6).sort(), ['bytes=600-', undefined]);
      assert.deepEqual(
        rig.files().map((name) => sha256(read(name))),
        [sha256(CONTENT), sha256(CONTENT)],
      );
    });

    it("stores version 1, and leaves a newer release's part alone", async () => {
      const { server } = await interrupted();
      const kept = rig.files();
      const record = JSON.parse(read(kept[0]).toString());
      assert.deepEqual({ ...record, source: '' }, { version: 1, validator: '"1"', source: '', length: CONTENT.length });
      rig.write(kept[0], JSON.stringify({ ...record, version: 2 }));
      await rig.save(server.url, 'a');
      assert.deepEqual([ranges().at(-1), rig.files()], [undefined, [...kept, 'a']]);
    });

    it("keeps another download's part for a week", async () => {
      const { server } = await interrupted();
      await rig.save(server.url, 'b');
      assert.equal(rig.files().length, 3);
      fs.utimesSync(rig.path(rig.files()[1]), 1, 1);
      await rig.save(server.url, 'b');
      assert.deepEqual(rig.files(), ['b']);
    });
  });
});
