import assert from 'node:assert/strict';
import { startServer, type TestServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { viewOf } from '../support/side-bar';
import { useWorkbench } from '../support/workbench';

describe('typed credentials and the history', () => {
  let server: TestServer;
  before(async () => (server = await startServer({})));
  after(() => server.close());
  const code = useWorkbench(() => ({
    files: {
      'api.http':
        `GET ${server.base}/typed\nAuthorization: Bearer hunter2\nCookie: sid=hunter3\n\n` +
        `###\nGET http://ann:hunter4@${new URL(server.base).host}/in-url\n\n` +
        `###\nGET ${server.base}/commented\n# Authorization: Bearer hunter5\n`,
    },
  }));
  const history = viewOf(code, 'History');
  const sendAgain = (text: string) => history.inline(text, 'Send again');
  const sent = (count: number) => eventually(() => assert.equal(server.seen.length, count));
  const listed = (count: number) =>
    eventually(async () =>
      assert.equal(
        await history
          .rows()
          .filter({ hasText: /200 · \d/ })
          .count(),
        count,
      ),
    );

  it('sends an entry again with the credentials that its file has', async () => {
    for (const index of [0, 1, 2]) {
      await code.clickLens('Send request', index);
      await sent(index + 1);
    }
    await code.runCommand('Focus on History View');
    await listed(3);
    await sendAgain('/typed');
    await listed(4);
    assert.deepEqual(
      [server.last().headers.authorization, server.last().headers.cookie],
      ['Bearer hunter2', 'sid=hunter3'],
    );
    await sendAgain('/in-url');
    await listed(5);
    assert.equal(server.last().headers.authorization, `Basic ${btoa('ann:hunter4')}`);
  });

  it('says why it sends nothing once the file has lost the request', async () => {
    code.write({ 'api.http': '# Nothing is left\n' });
    await code.page.locator('.view-line', { hasText: /Nothing\sis\sleft/ }).waitFor();
    await sendAgain('/typed');
    await code.notification(/no longer in its file.*secrets masked/).waitFor();
    await sendAgain('/commented');
    await listed(6);
    assert.deepEqual(
      server.seen.slice(5).map(({ url }) => url),
      ['/commented'],
    );
  });
});
