import assert from 'node:assert/strict';
import fs from 'node:fs';
import { json, startServer, type TestServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { useWorkbench } from '../support/workbench';

const PRIVATE = 'http-client.private.env.json';

describe('writing requests with the mouse and the keys', () => {
  let server: TestServer;
  before(async () => {
    server = await startServer({
      login: (_, response) => json(response, '{"token": "t-1", "user": {"id": 7, "first name": "Ann"}}'),
    });
  });
  after(() => server.close());
  const code = useWorkbench(() => ({
    files: {
      'a (1).http':
        `# @name login\nGET ${server.base}/login\nX-Pin: {{pin}}\n\n###\nGET ${server.base}/pets\n` +
        'X-API-Key: k9Qz7Lm2Vx8Rt4Wn6Yb1\n',
      [PRIVATE]: '{\n  "$shared": {\n    "pin": "open-sesame"\n  }\n}\n',
      '.git/HEAD': '',
    },
    settings: { 'git.enabled': false },
  }));
  const line = (text: string | RegExp) => code.page.locator('.view-line', { hasText: text });
  const row = (text: string) => code.page.locator('.suggest-widget .monaco-list-row', { hasText: text }).first();

  it('completes a header and a path into the last response', async () => {
    const { keyboard } = code.page;
    const choose = async (typed: string, text: string) => {
      await keyboard.type(typed, { delay: 50 });
      await row(text).waitFor();
      await row(text).click();
    };
    await code.clickLens();
    await code.lens(/200\sOK/).waitFor();
    await line('X-API-Key').click({ position: { x: 10, y: 5 } });
    await keyboard.press('ControlOrMeta+End');
    await choose('Refe', 'Referer');
    await choose('{{', 'login');
    await choose('', 'response.body');
    await choose('', 'user');
    await choose('.', 'first name');
    await line(/^Referer:\s\{\{login\.response\.body\.\$\.user\['first\sname'\]\}\}$/).waitFor();
  });

  it('masks a secret in a hover until Reveal is clicked', async () => {
    const hover = code.page.locator('.monaco-hover:visible');
    await eventually(async () => {
      await code.page.mouse.move(0, 0);
      await line('X-Pin').getByText('pin', { exact: true }).hover();
      await hover.getByText('Reveal').waitFor({ timeout: 3000 });
    });
    assert.doesNotMatch(await hover.innerText(), /open-sesame/);
    await hover.getByText('Reveal').click();
    await hover.getByText('open-sesame').waitFor();
  });

  it('moves a secret to the private file, and git-ignores that', async () => {
    await line('X-API-Key').click({ position: { x: 150, y: 5 } });
    await code.page.keyboard.press('ControlOrMeta+.');
    await code.page.locator('.action-widget').getByText('Move the secret').waitFor();
    await code.page.keyboard.press('Enter');
    await line('{{apiKey}}').waitFor();
    // Unlike a toast, the list keeps a message for as long as it takes.
    await code.page.locator('[id="status.notifications"]').click();
    await code.page
      .locator('.notifications-center .notification-list-item', { hasText: 'Git does not ignore it' })
      .getByRole('button', { name: 'Add to .gitignore' })
      .click();
    await eventually(() => assert.equal(fs.readFileSync(code.path('.gitignore'), 'utf8'), `${PRIVATE}\n`));
    assert.equal(JSON.parse(fs.readFileSync(code.path(PRIVATE), 'utf8')).$shared.apiKey, 'k9Qz7Lm2Vx8Rt4Wn6Yb1');
  });
});
