import assert from 'node:assert/strict';
import fs from 'node:fs';
import { json, startServer, type TestServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { viewOf } from '../support/side-bar';
import { useWorkbench } from '../support/workbench';

describe('the Reqline side bar, the history and Compare', () => {
  let server: TestServer;
  let count = 0;
  before(async () => {
    server = await startServer({
      count: ({ url }, response) => json(response, `{"big":9007199254740993123,"url":"${url}","count":${++count}}`),
    });
  });
  after(() => server.close());
  const code = useWorkbench(() => ({
    files: {
      'api/v1/books.http': `@base = ${server.base}\n\n### List books\nGET {{base}}/count/{{where}}\nKey: {{key}}\n`,
      'http-client.env.json': '{"dev": {"where": "dev"}, "qa": {"where": "qa"}}',
      'http-client.private.env.json': '{"dev": {"key": "hunter2"}, "qa": {"key": "hunter3"}}',
    },
  }));
  const [requests, history, environments] = (['Requests', 'History', 'Environments'] as const).map((name) =>
    viewOf(code, name),
  );
  const shown = (text: string) =>
    code.panel.getByRole('tree', { name: 'Response body' }).getByText(text).first().waitFor();
  const diffShows = async (side: string, text: RegExp) =>
    code.page.locator(`.monaco-diff-editor .editor.${side} .view-line`, { hasText: text }).first().waitFor();

  it('lists environments with their secrets masked, and chooses one', async () => {
    await code.page.locator('.activitybar').getByRole('tab', { name: 'Reqline' }).click();
    await environments.inline('dev', 'Use this environment');
    await environments.row(/dev.*current/).click();
    await environments.row(/key.*••••••/).waitFor();
    assert.doesNotMatch((await environments.rows().allTextContents()).join(), /hunter/);
  });

  it('sends from the Requests view, shows the status, and follows new files', async () => {
    await requests.row('api/v1').waitFor();
    await requests.inline('GET List books', 'Send request');
    await requests.row(/List books.*200 OK/).waitFor();
    code.write({ 'more.http': `DELETE ${server.base}/gone` });
    await requests.row(/DELETE .*gone/).waitFor();
    await requests.inline('api/v1', 'Run all requests');
    await eventually(async () => assert.equal(await history.rows().count(), 2));
  });

  it('compares with the previous response, and with another environment', async () => {
    await code.runCommand('Reqline: Compare response with');
    await code.pick('Previous response');
    await diffShows('original', /"count":\s1/);
    await diffShows('modified', /^\s+"big":\s9007199254740993123,$/);
    await diffShows('modified', /"count":\s2/);
    await history.inline('List books', 'Compare with');
    await code.pick('Send in qa now');
    await diffShows('modified', /count\/qa/);
  });

  it('reopens, sends again and saves an entry after a restart', async function () {
    this.timeout(180_000);
    await history.row(/qa/).waitFor();
    await code.restart();
    await code.runCommand('Reqline: Show history');
    await code.pick(/count\/qa/);
    await shown('/count/qa');
    await code.runCommand('Focus on History View');
    await history.inMenu(/qa/, 'Save response body');
    await eventually(async () => assert.match(await code.quickInput.inputValue(), /qa\.json$/));
    await code.quickInput.press('Enter');
    await eventually(() =>
      assert.equal(
        fs.readFileSync(code.path('api/v1/qa.json'), 'utf8'),
        '{"big":9007199254740993123,"url":"/count/qa","count":3}',
      ),
    );
    await history.inline(/qa/, 'Send again');
    await eventually(() => assert.deepEqual([count, server.last().headers.key], [4, 'hunter3']));
  });

  it('saves an entry to a new collection, with its variables', async () => {
    await history.inMenu('List books', 'Save request to collection');
    await code.pick('New request file');
    await eventually(async () => assert.equal(await code.quickInput.inputValue(), 'requests.http'));
    await code.answer('saved/kept');
    await eventually(() =>
      assert.equal(
        fs.readFileSync(code.path('saved/kept.http'), 'utf8'),
        `### List books\n@base = ${server.base}\nGET {{base}}/count/{{where}}\nKey: {{key}}\n`,
      ),
    );
  });

  it('clears the history with one command', async () => {
    await code.runCommand('Reqline: Clear history');
    await code.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Clear history' }).click();
    await code.page.getByText('Requests that you send are listed here').waitFor();
  });
});
