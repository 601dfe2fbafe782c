import assert from 'node:assert/strict';
import http from 'node:http';
import { withHeader } from '../../src/headers';
import { CookieJar } from '../../src/transport/cookie-jar';
import type { Authenticator } from '../../src/transport/exchange';
import { useRig } from './rig';

describe('a request over several hops', () => {
  const rig = useRig();
  /** `/STATUS?to=LOCATION` redirects. */
  const redirecting = () =>
    rig.serve((request, response) => {
      const { pathname, searchParams } = new URL(request.url ?? '', 'http://localhost');
      const status = Number(pathname.slice(1));
      const location = Buffer.from(searchParams.get('to') ?? '/landed').toString('latin1');
      if (status) response.writeHead(status, { Location: location, 'Set-Cookie': ['hop=1', 'mine=jar'] });
      response.end(Buffer.from('ok'));
    });

  describe('redirects', () => {
    for (const [status, method, next] of [
      [301, 'POST', 'GET'],
      [302, 'POST', 'GET'],
      [302, 'PUT', 'PUT'],
      [303, 'PUT', 'GET'],
      [307, 'POST', 'POST'],
      [308, 'PATCH', 'PATCH'],
    ] as const) {
      it(`follows ${status} after ${method} with ${next}`, async () => {
        const origin = await redirecting();
        const { hops, response } = await rig.send(`${origin}/${status}`, {
          method,
          body: 'x',
          headers: { 'Content-Type': 'a/b' },
        });
        const { method: got, body, headers } = rig.seen[1];
        assert.deepEqual(
          [got, `${body}`, headers['content-type']],
          next === 'GET' ? [next, '', undefined] : [next, 'x', 'a/b'],
        );
        assert.deepEqual(
          [hops.map((hop) => hop.status), response?.url, rig.connections],
          [[status, 200], `${origin}/landed`, 1],
        );
      });
    }

    it('resolves and encodes locations', async () => {
      const origin = await redirecting();
      for (const [location, path] of [
        ['../a/./b#part', '/a/b'],
        ['é x?q=日', '/%C3%A9%20x?q=%E6%97%A5'],
        ["/s?sig='a'%2B", "/s?sig='a'%2B"],
        [`${origin.slice(5)}/n`, '/n'],
      ]) {
        await rig.send(`${origin}/302?to=${encodeURIComponent(location)}`);
        assert.equal(rig.seen.at(-1)?.url, path);
      }
    });

    it('keeps cookies at each hop, and lets a typed one win', async () => {
      await rig.send(`${await redirecting()}/302`, {
        cookies: new CookieJar(undefined),
        headers: { cookie: 'mine=typed' },
      });
      assert.equal(rig.seen[1].headers.cookie, 'mine=typed; hop=1');
    });

    it('leaves credentials with their origin, also on the way back', async () => {
      const [home, away] = [await redirecting(), await redirecting()];
      const headers = {
        Host: 'h',
        Authorization: 'a',
        Cookie: 'b',
        'X-Api-Key': 'c',
        'X-Mine': 'hush',
        'X-Plain': 'd',
      };
      const authenticator: Authenticator = { sign: async (request) => withHeader(request.headers, 'X-Signed', '1') };
      const url = `${home}/307?to=${encodeURIComponent(`/307?to=${away}/307?to=${home}/`)}`;
      await rig.send(url, { headers, authenticator, holdsSecret: (value) => value === 'hush' });
      const names = rig.seen.map(
        (seen) => Object.keys(seen.headers).filter((name) => /^x-|auth|cookie/.test(name)).length,
      );
      assert.deepEqual(names, [6, 6, 1, 1]);
      assert.equal(rig.seen[2].headers.host, away.slice(7));
    });

    it('stops at a loop or a foreign scheme, with the hops so far', async () => {
      const loop = await rig.send(await rig.serve((_, response) => response.writeHead(302, { Location: '/' }).end()));
      assert.match(loop.message, /Stopped after 20 redirects/);
      assert.equal(loop.hops.length, 21);
      const foreign = await rig.send(`${await redirecting()}/302?to=app://callback`);
      assert.match(foreign.message, /app:\/\/callback was not followed/);
      assert.equal(foreign.response?.status, 302);
    });

    it('returns the redirect itself when asked', async () => {
      const { response, text } = await rig.send(`${await redirecting()}/302`, { followRedirects: false });
      assert.deepEqual([response?.status, text, rig.seen.length], [302, 'ok', 1]);
    });

    it('does not wait for the endless body of a redirect', async () => {
      const origin = await rig.serve(({ url }, response) =>
        url === '/' ? response.writeHead(302, { Location: '/end' }).write('…') : response.end('ok'),
      );
      assert.equal((await rig.send(origin)).text, 'ok');
    });
  });

  it('answers a challenge with the cookies that came with it, at most twice', async () => {
    const origin = await rig.serve((_, response) =>
      response.writeHead(401, { 'Set-Cookie': `n=${rig.seen.length}` }).end(),
    );
    const authenticator: Authenticator = {
      answer: async (request) => withHeader(request.headers, 'Authorization', 'x'),
    };
    const { response } = await rig.send(origin, { authenticator, cookies: new CookieJar(undefined) });
    assert.equal(response?.status, 401);
    assert.deepEqual(
      rig.seen.map(({ headers }) => [headers.authorization, headers.cookie]),
      [
        [undefined, undefined],
        ['x', 'n=1'],
        ['x', 'n=2'],
      ],
    );
  });

  describe('@retry', () => {
    const answering = (status: number, retryAfter: string) =>
      rig.serve((_, response) => response.writeHead(status, { 'Retry-After': retryAfter }).end('busy'));

    it('tries N more times, tells of each, and returns the last response', async () => {
      const { hops, notes, text, error } = await rig.send(await answering(503, '0'), {
        retries: 2,
        method: 'POST',
        body: 'x',
      });
      assert.deepEqual([hops.length, text, error], [3, 'busy', undefined]);
      assert.equal(notes[1], 'Retry 2 of 2 after 0 ms. The server answered 503 Service Unavailable.');
    });

    it('leaves a 404, and a wait past the limit', async () => {
      assert.equal((await rig.send(await answering(404, '0'), { retries: 2 })).hops.length, 1);
      assert.match((await rig.send(await answering(429, '3600'), { retries: 2 })).notes.join(), /^Not retried/);
    });

    it('waits as Retry-After says, in seconds or as a date, until cancelled', async () => {
      for (const retryAfter of ['100', new Date(Date.now() + 100_000).toUTCString()]) {
        const cancel = new AbortController();
        let note = '';
        const onNote = (text: string) => ((note = text), cancel.abort());
        const { error } = await rig.send(await answering(429, retryAfter), {
          retries: 1,
          signal: cancel.signal,
          onNote,
        });
        assert.equal(error?.kind, 'cancelled');
        assert.match(note, /after 1 min \d+ s/);
      }
    });

    it('backs off until a server is up, and repeats a body that was cut', async () => {
      const port = await rig.unusedPort();
      const server = http.createServer(
        rig.recording((_, response) =>
          rig.seen.length > 1 ? response.end('whole') : response.write('half', () => response.destroy()),
        ),
      );
      const onNote = () => void (server.listening || rig.listen(server, { port }));
      const { text, error, hops } = await rig.send(`http://127.0.0.1:${port}/`, { retries: 2, onNote });
      assert.deepEqual([error, text], [undefined, 'whole']);
      assert.ok(hops[0].timings.start >= 245 && hops[1].timings.start - hops[0].timings.start >= 495);
    });
  });
});
