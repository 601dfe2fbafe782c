import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { useProject } from '../support/run';
import { json } from '../support/server';

const file = (...blocks: string[]) => blocks.join('\n\n###\n');
const LIBRARY = file(
  '@user = nobody\n# @name login\nPOST $BASE/echo/login-{{user}}',
  '# @name profile\nGET $BASE/echo/profile-{{login.id}}',
  '@id = 0\n# @name wipe\nDELETE $BASE/wipe/{{id}}/{{login.id}}',
  '# @name deep\nGET $BASE/deep/{{profile.id}}',
);

describe('whose result it is', () => {
  const project = useProject({ echo: ({ url }, response) => json(response, JSON.stringify({ id: url.slice(6) })) });
  const { server } = project;
  const urlsOf = async (lines: string[], library = LIBRARY) => {
    await project.sent(file('import lib.http', ...lines), { files: { 'lib.http': library } });
    return server.urls().join(' ').replaceAll('/echo/', '');
  };

  it('follows an override through every prerequisite, and shares those that are the same', async () =>
    assert.equal(
      await urlsOf(['run #deep (@user=ann)', 'run #deep (@user=bo)', 'run #wipe (@user=ann, @id=1)', 'run #wipe']),
      'login-ann profile-login-ann /deep/profile-login-ann login-bo profile-login-bo /deep/profile-login-bo ' +
        '/wipe/1/login-ann login-nobody /wipe/0/login-nobody',
    ));

  it('sends no prerequisite again for an override that it does not read', async () =>
    assert.equal(
      await urlsOf(['run #wipe (@id=1)', 'run #wipe (@id=2)']),
      'login-nobody /wipe/1/login-nobody /wipe/2/login-nobody',
    ));

  it('lets what a run line sent serve the requests after it', async () =>
    assert.equal(
      await urlsOf(['run #login (@user=bo)', 'run #wipe (@id=1)', 'run #deep', 'run #deep (@user=bo)']),
      'login-bo /wipe/1/login-bo profile-login-bo /deep/profile-login-bo /deep/profile-login-bo',
    ));

  it('signs in again when another user has replaced the cookie', async () => {
    server.routes.enter = ({ url }, response) =>
      json(response, '{}', 200, { 'Set-Cookie': `u=${url.slice(7)}; Path=/` });
    const library = file('# @name login\nPOST $BASE/enter/{{user}}', '# @name me\n# @ref login\nGET $BASE/me');
    await urlsOf(
      ['ann', 'bo', 'ann'].map((user) => `run #me (@user=${user})`),
      library,
    );
    assert.deepEqual(
      server.seen.filter(({ url }) => url === '/me').map(({ headers }) => headers.cookie),
      ['u=ann', 'u=bo', 'u=ann'],
    );
  });

  for (const parallel of [1, 4]) {
    it(`signs in again behind a result that is at hand, ${parallel} at a time`, async () => {
      server.routes.enter = ({ url }, response) =>
        json(response, '{}', 200, { 'Set-Cookie': `u=${url.slice(7)}; Path=/` });
      const library = file(
        '# @name login\nPOST $BASE/enter/{{user}}',
        '# @name cart\n# @ref login\nPOST $BASE/echo/cart-{{user}}',
        '# @name wipe\nDELETE $BASE/wipe/{{cart.id}}',
      );
      const lines = ['ann', 'bo', 'ann'].map((user) => `run #wipe (@user=${user})`);
      await project.sent(file('import lib.http', ...lines), { files: { 'lib.http': library }, parallel });
      assert.deepEqual(
        server.seen.slice(5).map(({ url, headers }) => `${url} ${headers.cookie}`),
        ['/wipe/cart-bo u=bo', '/enter/ann u=bo', '/wipe/cart-ann u=ann'],
      );
    });
  }

  describe('of a request that reads what a script has set', () => {
    const library = file(
      '# @name login\nPOST $BASE/echo/{{user}}\n\n> {% client.global.set("token", response.body.id) %}',
      '# @name cart\nPOST $BASE/echo/cart-{{token}}',
      '# @name wipe\n# @ref login\nDELETE $BASE/wipe/{{cart.id}}/{{token}}',
      '# @name show\nGET $BASE/show/{{cart.id}}/{{user}}',
    );

    it('is not used for another user, who has signed in', async () =>
      assert.equal(
        await urlsOf(['run #wipe (@user=ann)', 'run #wipe (@user=bo)', 'run #wipe (@user=bo, @id=1)'], library),
        'ann cart-ann /wipe/cart-ann/ann bo cart-bo /wipe/cart-bo/bo /wipe/cart-bo/bo',
      ));

    it('stays while nobody else signs in, and for those who name no user', async () =>
      assert.equal(
        await urlsOf(
          ['run #login (@user=ann)', 'run #cart', 'run #show (@user=bo)', 'run #login (@user=bo)', 'run #wipe'],
          library,
        ),
        'ann cart-ann /show/cart-ann/bo bo /wipe/cart-ann/bo',
      ));
  });

  it('keeps the elements of an array that a script shortens on the way', async () => {
    await project.sent(
      file(
        'GET $BASE/echo/list\n\n> {% client.global.set("ids", [1, 2, 3]) %}',
        'DELETE $BASE/echo/{{ids}}\n\n?? body id == {{ids}}\n' +
          '> {% client.global.set("ids", client.global.get("ids").slice(1)) %}',
      ),
    );
    assert.deepEqual(server.urls().slice(1), ['/echo/1', '/echo/2', '/echo/3']);
  });

  it('does not hand a later send the login that a run line only needed', async () => {
    await urlsOf(['run #wipe (@user=bo)']);
    assert.equal((await project.sent('import lib.http\n###\nGET $BASE/{{login.id}}')).url, '/login-nobody');
  });

  it('keeps the result of a row for a later file that needs it', async () => {
    project.write({
      'a.http': '# @name make\nPOST $BASE/echo/{{n}}',
      'b.http': 'import a.http\n###\nGET $BASE/{{make.id}}',
    });
    await project.session.run(
      ['a.http', 'b.http'].map((name) => ({ file: project.folder.path(name) })),
      { signal: new AbortController().signal, rows: ['1', '2'].map((n) => new Map([['n', n]])) },
    );
    assert.deepEqual(server.urls(), ['/echo/1', '/echo/2', '/1', '/2']);
  });

  it('lets go of a row when it is done', async () => {
    const spooled: string[] = [];
    const stillThere: number[] = [];
    await project.run('# @name a\nGET $BASE', {
      rows: [1, 2, 3].map(() => new Map()),
      async report({ response }) {
        stillThere.push(spooled.filter((path) => fs.existsSync(path)).length);
        spooled.push(await response!.body.toFile());
      },
    });
    assert.deepEqual(stillThere, [0, 0, 0]);
  });

  describe('the report', () => {
    const summaryOf = async (text: string, files = {}) =>
      (await project.run(text, { files })).map(
        ({ attempt, outcome, skipReason }) => `${attempt.source.line} ${skipReason ?? outcome}`,
      );

    it('has every run line, also one that follows a prerequisite or names an empty file', async () => {
      const files = { 'lib.http': '# @name a\nGET $BASE/echo/1', 'empty.http': '@x = 1' };
      assert.deepEqual(
        await summaryOf('import lib.http\nGET $BASE/{{a.id}}\n###\nrun #a\nrun ./lib.http\nrun ./empty.http', files),
        ['2 passed', '2 passed', '2 passed', '2 passed', '6 ./empty.http has no requests.'],
      );
    });

    it('has every pass of a loop that was sent early, and one with no pass', async () => {
      const text = file(
        '# @ref a\nGET $BASE',
        '# @name a\n# @loop for 2\nGET $BASE\n?? status == 500',
        '# @ref b\nGET $BASE',
        '# @name b\n# @loop for 0\nGET $BASE',
      );
      assert.deepEqual(await summaryOf(text), [
        '7 failed',
        '7 failed',
        '2 Its prerequisite a failed.',
        '17 Its loop has no passes.',
        '12 Its prerequisite b was skipped.',
      ]);
    });

    it('fails a sent request whose assertion needs a skipped one, and runs its other checks', async () => {
      const text = file(
        '# @name old\n# @disabled\nGET $BASE',
        'GET $BASE\n\n?? body id == {{old.id}}\n?? status == 200',
      );
      const { outcome, checks } = (await project.run(text)).at(-1)!;
      assert.deepEqual([outcome, checks.map(({ passed }) => passed)], ['failed', [false, true]]);
    });
  });

  describe('in parallel', () => {
    const finished: string[] = [];
    beforeEach(() => {
      finished.length = 0;
      server.routes.doc = async ({ body }, response) => {
        if (body === 'slow') await delay(80);
        finished.push(body);
        json(response, JSON.stringify({ body }));
      };
    });

    it('keeps the order of writes to one resource, however its URL is written', async () => {
      const rows = ['slow', 'quick'].map((text) => new Map([['text', JSON.stringify(text)]]));
      await project.sent('# @no-cookie-jar\nPATCH $BASE/doc/1\n\n{{text}}', { parallel: 4, rows });
      const text = file(
        '@n = 1\n# @no-cookie-jar\nPOST $BASE/doc/{{n}}\n\nslow',
        '# @no-cookie-jar\nGET $BASE/doc/1?fresh',
      );
      await project.sent(text, { parallel: 4 });
      assert.deepEqual(finished, ['slow', 'quick', 'slow', '']);
    });

    it('sends a file only after it is saved', async () => {
      const text = file(
        '# @no-cookie-jar\nPOST $BASE/doc/1\n\nslow\n\n>>! a.json',
        '# @no-cookie-jar\nPUT $BASE/up\n\n< a.json',
      );
      assert.equal((await project.sent(text, { parallel: 4, files: { 'a.json': 'old' } })).body, '{"body":"slow"}');
    });

    it('still overlaps the chains of different rows', async () => {
      const waiting: (() => void)[] = [];
      server.routes.gather = (_, response) => {
        if (waiting.push(() => json(response, '{"id": 1}')) === 3) for (const answer of waiting) answer();
      };
      const text = file('# @name a\n# @no-cookie-jar\nGET $BASE/gather', '# @no-cookie-jar\nGET $BASE/{{a.id}}');
      await project.sent(text, { parallel: 6, rows: [1, 2, 3].map(() => new Map()) });
      assert.equal(server.seen.length, 6);
    });

    it('asks a prompt once for all passes', async () => {
      let asked = 0;
      project.host.ask = async () => String(await delay(20, ++asked));
      await project.sent('# @no-cookie-jar\n# @prompt p\n# @loop for 3\nGET $BASE/{{p}}', { parallel: 3 });
      assert.deepEqual(server.urls(), ['/1', '/1', '/1']);
    });
  });
});
