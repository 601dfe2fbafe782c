import assert from 'node:assert/strict';
import { RequestIds } from '../../src/editor/results/request-ids';
import { keptOverrides } from '../../src/history/recorded-request';
import type { RunTarget } from '../../src/run/options';
import { useProject } from '../support/run';
import { json } from '../support/server';

describe('results while a file is edited', () => {
  const project = useProject({
    login: ({ body }, response) => json(response, JSON.stringify({ token: `of-${body}` })),
  });
  const login = (who: string, name = '') => `###\n${name && `# @name ${name}\n`}POST $BASE/login\n\n${who}\n\n`;
  const use = (name: string) => `###\nGET $BASE/use/{{${name}.response.body.$.token}}`;
  const send = async (text: string, place: number) => {
    project.write({ 'main.http': text });
    const select: RunTarget['select'] = (request, { requests }) => request === requests.at(place);
    await project.session.run([{ file: project.folder.path('main.http'), select }], { signal: AbortSignal.any([]) });
  };
  beforeEach(() => {
    const ids = new RequestIds();
    project.host.requestIdOf = (file, document, request) => ids.idOf(file, document, request);
  });

  it('uses the response that a request got before it had a name, or under another', async () => {
    await send(login('ann'), 0);
    await send(login('ann', 'first') + use('first'), -1);
    await send(login('ann', 'second') + use('second'), -1);
    assert.deepEqual(project.server.urls(), ['/login', '/use/of-ann', '/use/of-ann']);
  });

  it('does not hand a response to the request that takes over its name', async () => {
    await send(login('ann', 'login') + login('bo'), 0);
    await send(login('ann', 'old') + login('bo', 'login') + use('login'), -1);
    assert.deepEqual(project.server.urls(), ['/login', '/login', '/use/of-bo']);
  });

  it('sends a request again with what its run line had set', async () => {
    const text = '@id = 1\n\n# @name remove\nDELETE $BASE/{{id}}\n\n###\nrun #remove (@id=2)';
    const [plain, overridden] = await project.run(text);
    for (const { source } of [overridden.attempt, plain.attempt]) {
      const target = { file: source.file, select: () => true, overrides: keptOverrides(source) };
      await project.session.run([target], { signal: AbortSignal.any([]) });
    }
    assert.deepEqual(project.server.urls(), ['/1', '/2', '/2', '/1']);
  });

  it('tells which file brought in a request of another, also when it is sent again', async () => {
    const files = { 'lib.http': '# @name shared\nGET $BASE/shared' };
    const results = await project.run('import ./lib.http\n\nrun #shared (@a=1)\n\n###\nGET $BASE/own', { files });
    const { file, startedIn } = results[0].attempt.source;
    await project.session.run([{ file, startedIn }], {
      signal: AbortSignal.any([]),
      report: (result) => void results.push(result),
    });
    const main = project.folder.path('main.http');
    assert.deepEqual(
      results.map(({ attempt }) => attempt.source.startedIn),
      [main, undefined, main],
    );
  });

  it('keeps the latest 200 responses of requests without a name, and all of those with one', async () => {
    const others = Array.from({ length: 200 }, (_, index) => `###\nGET $BASE/${index}\n\n`).join('');
    await project.run(login('ann', 'named') + login('bo') + others);
    const text = login('ann', 'named') + login('bo', 'late') + others;
    await send(text + use('named'), -1);
    await send(text + use('late'), -1);
    assert.deepEqual(project.server.urls().slice(202), ['/use/of-ann', '/login', '/use/of-bo']);
  });
});
