import assert from 'node:assert/strict';
import { startServer, type TestServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { useWorkbench } from '../support/workbench';

describe('a run that waits on a stream', () => {
  let server: TestServer;
  let endStream = () => {};
  const code = useWorkbench(async () => {
    server = await startServer({
      prices: (_, response) => {
        response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('data: 12 EUR\n\ndata: 1');
        endStream = () => void response.end();
      },
    });
    const text = `# @name prices
GET ${server.base}/prices

?? body contains EUR

###
# @forceRef prices
GET ${server.base}/next

?? status == 200
`;
    return { files: { 'a.http': text } };
  });
  after(() => server.close());
  beforeEach(() => void server.seen.splice(0));
  const offer = () => code.notification(/Waiting on a stream.*give prices/);

  async function stopAndGoOn() {
    const count = server.seen.length;
    await offer().getByRole('link', { name: 'Stop it and go on' }).click();
    await eventually(() => assert.ok(server.seen.length > count));
  }

  it('offers to stop a prerequisite, and then sends the request', async () => {
    await code.clickLens('Send request', 1);
    await offer().waitFor();
    await stopAndGoOn();
    await offer().waitFor({ state: 'detached' });
    assert.deepEqual(server.urls(), ['/prices', '/next']);
  });

  it('runs the checks of a stopped stream in Run all, and takes the offer back when a stream ends by itself', async () => {
    await code.clickLens('Run all');
    await offer().waitFor();
    await stopAndGoOn();
    await code.notification('1 passed').waitFor();
    await offer().waitFor({ state: 'detached' });
    await offer().waitFor();
    endStream();
    await code.notification('3 requests: 3 passed').waitFor();
    await offer().waitFor({ state: 'detached' });
  });

  it('passes a stopped test in the Test Explorer', async () => {
    await code.page.locator('.testing-run-glyph').first().click();
    await offer().getByRole('link', { name: 'Stop it and go on' }).click();
    await code.page.locator('.testing-run-glyph.codicon-testing-passed-icon').waitFor();
    assert.deepEqual(server.urls(), ['/prices']);
  });
});
