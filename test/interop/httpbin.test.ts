import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { bodyOf } from '../../src/prepare/request';
import { CookieJar } from '../../src/transport/cookie-jar';
import { PYTHON, requirePrograms } from '../support/required';
import { fileBody, type Sending, useRig } from '../transport/rig';
import { freePorts, usePrograms } from './programs';

describe('with httpbin', () => {
  const rig = useRig();
  const programs = usePrograms();
  let origin: string;
  const json = async (path: string, sending?: Sending) => JSON.parse((await rig.send(origin + path, sending)).text);

  before(async function () {
    requirePrograms(this, 'python3-httpbin', () => execFileSync(PYTHON, ['-c', 'import httpbin'], { stdio: 'ignore' }));
    const [port] = await freePorts(1);
    origin = `http://127.0.0.1:${port}`;
    await programs.start(port, PYTHON, '-c', `import httpbin; httpbin.app.run(host="127.0.0.1", port=${port})`);
  });

  it('decodes gzip, deflate and Brotli', async () => {
    assert.deepEqual(
      [(await json('/gzip')).gzipped, (await json('/deflate')).deflated, (await json('/brotli')).brotli],
      [true, true, true],
    );
  });

  it('follows chains of redirects', async () => {
    for (const path of ['/relative-redirect/3', '/absolute-redirect/3']) {
      assert.deepEqual(
        (await rig.send(origin + path)).hops.map(({ status }) => status),
        [302, 302, 302, 200],
      );
    }
  });

  it('sets and deletes cookies across redirects', async () => {
    const cookies = new CookieJar(undefined);
    assert.deepEqual((await json('/cookies/set?a=1&b=2', { cookies })).cookies, { a: '1', b: '2' });
    assert.deepEqual((await json('/cookies/delete?a', { cookies })).cookies, { b: '2' });
  });

  it('uploads a file as multipart', async () => {
    const content = randomBytes(700_000);
    const body = bodyOf([
      { bytes: Buffer.from('--B\r\nContent-Disposition: form-data; name="f"; filename="a.bin"\r\n\r\n') },
      ...fileBody(rig.write('a.bin', content)).parts,
      { bytes: Buffer.from('\r\n--B--\r\n') },
    ]);
    const headers = { 'Content-Type': 'multipart/form-data; boundary=B' };
    const { files } = await json('/post', { method: 'POST', body, headers });
    assert.ok(files.f.endsWith(`base64,${content.toString('base64')}`));
  });

  it('reads a slow stream whose pauses are within the timeout, and times out on silence', async () => {
    assert.equal(
      (await rig.send(`${origin}/drip?numbytes=4&duration=0.2&delay=0`, { idleTimeoutMs: 10_000 })).text,
      '****',
    );
    assert.match((await rig.send(`${origin}/delay/5`, { idleTimeoutMs: 100 })).message, /timed out/i);
  });

  it('saves under the name that the response gives', async () => {
    await rig.save(`${origin}/response-headers?Content-Disposition=attachment;%20filename=r.json`, 'out/');
    assert.equal((await rig.save(`${origin}/image/png`, 'out/')).response?.saved?.path, rig.path('out/png.png'));
    assert.deepEqual(fs.readdirSync(rig.path('out')).sort(), ['png.png', 'r.json']);
  });
});
