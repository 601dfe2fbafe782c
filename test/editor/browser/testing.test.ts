import assert from 'node:assert/strict';
import { json, startServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { useWorkbench } from '../support/workbench';

const SECRET = 'hunter2-secret';

describe('the Test Explorer', () => {
  let server;
  let isSlowClosed = false;
  const code = useWorkbench(async () => {
    server = await startServer({
      book: (_, response) => json(response, `{"title":"Emma","key":"${SECRET}"}`),
      slow: (_, response) => response.on('close', () => (isSlowClosed = true)),
    });
    const books = `### reads a book
GET ${server.base}/book?key={{$dotenv KEY}}

> {% client.log("logged", response.body.key) %}
?? status == 200

### has the title
GET ${server.base}/book

?? body title == Persuasion
`;
    const files = { 'books.http': books, 'scratch/slow.http': `GET ${server.base}/slow\n`, '.env': `KEY=${SECRET}` };
    return { files, settings: { 'terminal.integrated.gpuAcceleration': 'off' } };
  });
  after(() => server.close());
  const glyphs = (state) => code.page.locator(`.testing-run-glyph.codicon-testing-${state}-icon`);
  const row = (text) => code.page.locator('.test-explorer .monaco-list-row', { hasText: text });

  it('runs one request from its gutter icon', async () => {
    await eventually(async () => assert.equal(await glyphs('run').count(), 2));
    await glyphs('run').first().click();
    await glyphs('passed').waitFor();
    assert.deepEqual(server.urls(), [`/book?key=${SECRET}`]);
  });

  it('shows logs with secrets masked', async () => {
    await code.runCommand('Test: Show Output');
    const output = code.page.locator('.xterm-rows', { hasText: 'logged ••••••' });
    await output.waitFor();
    assert.ok(!(await output.innerText()).includes(SECRET));
  });

  it('runs all files with checks, and shows a failure at its line', async () => {
    await code.runCommand('Test: Run All Tests');
    await glyphs('failed').waitFor();
    await code.page.locator('.editor-instance').getByText('Emma != Persuasion').waitFor();
    assert.ok(!server.urls().includes('/slow'));
  });

  it('opens the response from a failure', async () => {
    await code.page.locator('.editor-instance').getByText('Emma != Persuasion').click();
    await code.page.locator('.test-output-peek').getByText('Show response').click();
    await code.panel.getByText('"Emma"').first().waitFor();
  });

  it('opens the response of a test that passed', async () => {
    await code.runCommand('Testing: Focus on Test Explorer View');
    await eventually(async () => {
      if ((await row('books.http').getAttribute('aria-expanded')) === 'false')
        await row('books.http').locator('.monaco-tl-twistie').click();
      await row('reads a book').hover({ timeout: 2000 });
    });
    await row('reads a book').getByLabel('Show response').click();
    await code.panel.getByText('/book?key=').first().waitFor();
  });

  it('cancels a request in flight', async () => {
    await row('scratch').hover();
    await row('scratch').getByLabel('Run Test').click();
    await eventually(() => assert.ok(server.urls().includes('/slow')));
    await code.page.locator('.sidebar').getByLabel('Cancel Test Run').first().click();
    await eventually(() => assert.ok(isSlowClosed));
  });
});
