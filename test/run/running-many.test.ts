import assert from 'node:assert/strict';
import type { ServerResponse } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import type { RequestResult } from '../../src/run/events';
import { useProject } from '../support/run';
import { json } from '../support/server';

const outcomes = (results: RequestResult[]) => results.map(({ outcome }) => outcome).join(' ');
const file = (...requests: string[]) => requests.join('\n\n###\n');

describe('running many requests', () => {
  const project = useProject({
    missing: (_, response) => json(response, '{}', 404),
    list: (_, response) => json(response, '{"ids": [9007199254740993123, "b"]}'),
  });
  const { server } = project;

  it('goes on past a mistake, or stops there with bail', async () => {
    const text = file('GET $BASE/{{nope}}', 'some words', 'GET $BASE/missing', 'GET $BASE/last');
    assert.equal(outcomes(await project.run(text)), 'errored errored passed passed');
    assert.equal(outcomes(await project.run(text, { failOnErrorStatus: true })), 'errored errored failed passed');
    assert.equal(outcomes(await project.run(text, { bail: true })), 'errored');
  });

  it('reports each attempt from start to finish', async () => {
    const events: string[] = [];
    await project.run(file('GET $BASE', 'GET $BASE/{{nope}}'), {
      listener: ({ type, attempt }) => void events.push(`${type}:${attempt.source.line}`),
    });
    assert.deepEqual(events, ['start:1', 'sending:1', 'response:1', 'finish:1', 'start:4', 'finish:4']);
  });

  it('stops at a cancel, also during a sleep', async () => {
    const controller = new AbortController();
    const listener = () => void setTimeout(() => controller.abort(), 20);
    const results = await project.run(file('# @sleep 10 m\nGET $BASE', 'GET $BASE'), {
      signal: controller.signal,
      listener,
    });
    assert.deepEqual([outcomes(results), server.seen], ['cancelled', []]);
  });

  it('resolves but sends nothing in a dry run', async () => {
    const text = file(
      '# @name a\nGET $BASE/{{nope}}',
      '# @prompt p\nGET $BASE/{{p}}/{{a.response.body.$.id}}\n\n> {% client.global.set("g", 1) %}',
      'GET $BASE/{{g}}',
    );
    const results = await project.run(text, { dryRun: true });
    assert.deepEqual([outcomes(results), server.seen], ['errored skipped skipped', []]);
    assert.equal(results[1].request?.url, `${server.base}/{{p}}/{{a.response.body.$.id}}`);
  });

  it('skips a disabled request, unless it is picked by hand', async () => {
    const conditions = ['', 'needs a browser', 'on', '!on', '{{off}}', '!{{unset}}'];
    const text = `@on = true\n@off = false\n${file(...conditions.map((condition) => `# @disabled ${condition}\nGET $BASE`))}`;
    assert.equal(outcomes(await project.run(text)), 'skipped skipped skipped passed passed skipped');
    assert.equal(outcomes(await project.run('# @disabled\nGET $BASE', { includeDisabled: true })), 'passed');
  });

  it('loops a number of times, and over lists', async () => {
    await project.sent(
      file(
        '@n = 2\n# @loop for {{n}}\nGET $BASE/i{{$index}}',
        '# @loop for x of ["a", {"k": 1}]\nPOST $BASE/x\n\n{{x}}',
        '# @name list\nGET $BASE/list',
        '# @loop for id of list.response.body.$.ids\nGET $BASE/{{id}}',
      ),
    );
    assert.deepEqual(
      server.seen.map(({ url, body }) => url + body),
      ['/i0', '/i1', '/xa', '/x{"k": 1}', '/list', '/9007199254740993123', '/b'],
    );
    assert.match((await project.refused('@a = 1\n# @loop for x of a\nGET $BASE')).message, /not a JSON array/);
  });

  it('sends once for each element of an array variable', async () => {
    const files = {
      'http-client.env.json': '{"$shared": {"ids": [1, 2], "pets": [{"n": "a"}, {"n": "b"}], "none": [], "one": [1]}}',
    };
    const results = await project.run(
      file('GET $BASE/{{ids}}/{{$.pets..n}}/{{pets[*].n}}', 'GET $BASE/{{none}}', 'GET $BASE/{{ids}}/{{one}}'),
      { files },
    );
    assert.deepEqual([server.urls(), outcomes(results)], [['/1/a/a', '/2/b/b'], 'passed passed skipped errored']);
    assert.deepEqual(
      results.slice(0, 2).map(({ attempt }) => attempt.iteration),
      [0, 1],
    );
  });

  it('runs once for each row, with prerequisites of its own', async () => {
    const rows = ['"a"', '"{{b}}"'].map((user) => new Map([['user', user]]));
    await project.sent(file('# @name login\nGET $BASE/login/{{user}}', '# @name me\n# @ref login\nGET $BASE/me'), {
      rows,
      only: 'me',
    });
    assert.deepEqual(server.urls(), ['/login/a', '/me', '/login/%7B%7Bb%7D%7D', '/me']);
  });

  it('never goes faster than the rate', async () => {
    const started = performance.now();
    await project.sent('# @loop for 6\nGET $BASE', { requestsPerSecond: 25, parallel: 6 });
    assert.ok(performance.now() - started >= 200);
  });

  describe('in parallel', () => {
    /** Answers, in reverse, only when `count` requests are waiting; so a run that does not overlap them never ends. */
    const gather = (count: number) => {
      const waiting: ServerResponse[] = [];
      server.routes.gather = (_, response) => {
        if (waiting.push(response) === count) for (const each of waiting.splice(0).reverse()) each.end();
      };
    };
    const slowly =
      (headers = {}) =>
      async (_: unknown, response: ServerResponse) =>
        json(response, await delay(60, '{"v": "late"}'), 200, headers);

    it('overlaps requests and reports them in file order', async () => {
      gather(4);
      const text = file('GET $BASE/first', ...Array.from({ length: 8 }, (_, i) => `GET $BASE/gather/${i}`));
      const results = await project.run(text, { parallel: 4 });
      assert.deepEqual(
        results.map(({ attempt }) => attempt.source.line),
        Array.from({ length: 9 }, (_, i) => 1 + 3 * i),
      );
    });

    it('overlaps the passes of a loop, and a batch of like changes', async () => {
      gather(3);
      await project.sent(
        file('GET $BASE/first', '# @loop for 3\nGET $BASE/gather', ...[1, 2, 3].map((i) => `PUT $BASE/gather/${i}`)),
        { parallel: 3 },
      );
      assert.equal(server.seen.length, 7);
    });

    it('never has more in flight than allowed', async () => {
      let [now, most] = [0, 0];
      server.routes.count = async (_, response) => {
        most = Math.max(most, ++now);
        await delay(5);
        now--;
        response.end();
      };
      await project.sent('# @loop for 40\nGET $BASE/count', { parallel: 3 });
      assert.ok(most <= 3 && server.seen.length === 40);
    });

    it('waits for a response, a script variable and a cookie', async () => {
      Object.assign(server.routes, { slow: slowly(), enter: slowly({ 'Set-Cookie': 's=1' }) });
      const text = file(
        'GET $BASE/first',
        '# @name a\nGET $BASE/slow',
        'GET $BASE/r/{{a.response.body.$.v}}',
        'GET $BASE/slow\n\n> {% client.global.set("g", response.body.v) %}',
        'GET $BASE/g/{{g}}',
        'POST $BASE/enter',
        'GET $BASE/last',
      );
      const { headers } = await project.sent(text, { parallel: 8 });
      assert.deepEqual(
        [server.urls(), headers.cookie],
        [['/first', '/slow', '/r/late', '/slow', '/g/late', '/enter', '/last'], 's=1'],
      );
    });
  });
});
