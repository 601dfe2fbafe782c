import assert from 'node:assert/strict';
import { RequestIds } from '../../src/editor/results/request-ids';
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

  it('keeps the latest 200 responses of requests without a name, and all of those with one', async () => {
    const others = Array.from({ length: 200 }, (_, index) => `###\nGET $BASE/${index}\n\n`).join('');
    await project.run(login('ann', 'named') + login('bo') + others);
    const text = login('ann', 'named') + login('bo', 'late') + others;
    await send(text + use('named'), -1);
    await send(text + use('late'), -1);
    assert.deepEqual(project.server.urls().slice(202), ['/use/of-ann', '/login', '/use/of-bo']);
  });
});
