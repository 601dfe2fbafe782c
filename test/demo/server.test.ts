import assert from 'node:assert/strict';
import { type Demo, startDemo, startDemoOnFreePort } from '../../src/demo/server';

describe('the demo API', () => {
  let demo: Demo;
  const call = (path: string, init?: RequestInit) => fetch(`http://127.0.0.1:${demo.port}${path}`, init);
  before(async () => (demo = await startDemo(0)));
  after(() => demo.close());

  it('moves to another port when its own is taken', async () => {
    const first = await startDemoOnFreePort();
    const second = await startDemoOnFreePort().finally(() => first.close());
    second.close();
    assert.notEqual(second.port, first.port);
  });

  const refusals: [string, string, string | undefined, number, RegExp][] = [
    ['GET', '/nothing', undefined, 404, /GET \/books/],
    ['POST', '/books', '{', 400, /not valid JSON/],
    ['POST', '/books', '{"title":1}', 422, /title/],
    ['POST', '/echo', 'x'.repeat(1_000_001), 413, /1 MB/],
    ['GET', '/loans?count=-1', undefined, 400, /count/],
    ['GET', '/me', undefined, 401, /credentials/],
    ['POST', '/oauth/authorize?code_challenge=a&redirect_uri=https://example.test/', '', 400, /invalid_request/],
  ];
  for (const [method, path, body, status, reason] of refusals) {
    it(`answers ${status} with the reason to a bad ${method} ${path}`, async () => {
      const response = await call(path, { method, body, redirect: 'manual' });
      assert.equal(response.status, status);
      assert.match((await response.json()).error, reason);
    });
  }

  it('streams as many loans as were asked for', async () => {
    for (const count of [0, 1000, 2001])
      assert.equal((await (await call(`/loans?count=${count}`)).json()).length, count);
  });

  it('goes on after a client leaves in the middle of a stream', async () => {
    await (await call('/loans?count=20000000')).body!.cancel();
    assert.equal((await (await call('/books/1')).json()).title, 'Frankenstein');
  });
});
