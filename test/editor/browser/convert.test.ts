import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fixture } from '../../convert/imports';
import { eventually } from '../support/eventually';
import { useWorkbench } from '../support/workbench';

describe('importing, pasting and copying', () => {
  const code = useWorkbench({
    files: {
      'main.http': 'GET http://localhost:4100/a\nAuthorization: Bearer abcdef\n',
      'shop.json': fixture('bookshop.postman_collection.json'),
    },
  });
  const clipboard = () => code.page.evaluate(() => navigator.clipboard.readText());
  const saved = async () => {
    await code.runCommand('File: Save');
    return fs.readFileSync(code.path('main.http'), 'utf8');
  };

  before(async () => {
    await code.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await code.lens().first().waitFor();
  });

  it('copies code in the chosen language, and says that it holds a secret', async () => {
    await code.runCommand('Reqline: Copy as code');
    await code.page.getByPlaceholder('Copy the request as').waitFor();
    await code.pick('Python');
    await code.notification('secrets in plain text').waitFor();
    assert.match(await clipboard(), /^import requests[^]*"Authorization": "Bearer abcdef"/);
  });

  it('pastes a curl command as it is, and offers it as a request', async () => {
    await code.page.evaluate(() =>
      navigator.clipboard.writeText(`curl 'http://localhost:4100/b' \\\n  --json '{"c": 1}'`),
    );
    await code.page.locator('.view-line').first().click();
    await code.page.keyboard.press('ControlOrMeta+End');
    await code.page.keyboard.press('Enter');
    await code.page.keyboard.press('ControlOrMeta+V');
    await code.page.locator('.view-line', { hasText: '--json' }).waitFor();
    await code.page.locator('.post-edit-widget').click();
    await code.page.locator('.action-widget').getByText('Paste as a request').waitFor();
    await code.page.keyboard.press('ArrowDown');
    await code.page.keyboard.press('Enter');
    await code.page.locator('.view-line', { hasText: 'POST' }).waitFor();
    const request =
      'POST http://localhost:4100/b\nContent-Type: application/json\nAccept: application/json\n\n{"c": 1}\n';
    await eventually(async () => assert.equal((await saved()).split('\n\n###\n')[1], request));
  });

  it('imports through its dialogs, and reports what was not converted', async () => {
    await code.runCommand('Reqline: Import from Postman');
    await code.pick('shop.json');
    await code.page.getByPlaceholder('Where to write the files').waitFor();
    await code.pick('requests');
    await code.page.locator('.tab.active', { hasText: '01-bookshop.http' }).waitFor();
    await code.notification('Imported 6 requests').getByRole('button', { name: 'Show report' }).click();
    await code.page.locator('.view-line', { hasText: /01-bookshop\.http:9/ }).waitFor();
    assert.ok(fs.existsSync(code.path('requests/http-client.private.env.json')));
  });
});
