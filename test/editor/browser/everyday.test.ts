import assert from 'node:assert/strict';
import type { ServerResponse } from 'node:http';
import { json, startServer, type TestServer } from '../../support/server';
import { outlastDoubleClick } from '../support/double-click';
import { eventually } from '../support/eventually';
import { viewOf } from '../support/side-bar';
import { useWorkbench } from '../support/workbench';

const chord = (key: string) => `ControlOrMeta+Alt+${key}`;

describe('a response belongs to its request', () => {
  let server: TestServer;
  let stream: ServerResponse;
  before(async () => {
    server = await startServer({
      echo: ({ url }, response) => json(response, JSON.stringify({ echo: `${url}#${sent(url)}`, token: 'abc' })),
      events: (_, response) =>
        (stream = response.writeHead(200, { 'Content-Type': 'text/event-stream' })).write('data: first-event\n\n'),
    });
  });
  after(() => server.close());
  const code = useWorkbench(() => ({
    // A window that is told to open a file does not restore its editors.
    open: false,
    files: {
      'a.http': `###\nGET {{base}}/echo/one\n\n### Two\nGET {{base}}/echo/two\n\n### Broken\nGET {{base}}/{{missing}}\n\n### Events\nGET {{base}}/events\n`,
      'b.http': `###\nPOST {{base}}/echo/login\n\n### Use\nGET {{base}}/echo/use/{{token}}\n\n### Ask\n# @prompt answer\nGET {{base}}/echo/{{answer}}\n`,
      'c.http': `# @name first\nPOST {{base}}/echo/first\n\n### Second\nGET {{base}}/echo/{{where}}/{{first.response.body.$.token}}\n`,
      'http-client.env.json': JSON.stringify({
        $shared: { base: server.base },
        dev: { where: 'dev' },
        qa: { where: 'qa' },
      }),
    },
  }));
  before(() => code.openFile('a.http'));
  const requests = viewOf(code, 'Requests');
  const history = viewOf(code, 'History');
  const sent = (url: string) => server.urls().filter((other) => other === url).length;
  const shown = (text: string, timeout?: number) =>
    code.panel.getByRole('tree', { name: 'Response body' }).getByText(text).first().waitFor({ timeout });
  const line = (text: string | RegExp) => code.page.locator('.editor-instance .view-line', { hasText: text }).first();
  const clickLine = (text: string | RegExp) => line(text).click({ position: { x: 2, y: 5 } });
  const tabsOfGroups = () =>
    code.page
      .locator('.editor-group-container')
      .evaluateAll((groups) =>
        groups.map((group) => [...group.querySelectorAll('.tab .label-name')].map((tab) => tab.textContent)),
      );
  const results = () => code.lens(/200\sOK/);
  const choose = async (environment: string) => {
    await code.pick(new RegExp(`^\\s*${environment}`));
    await code.page.locator('.statusbar-item', { hasText: new RegExp(`^\\s*${environment}$`) }).waitFor();
  };

  it('sends once on a double click', async () => {
    await code.clickLens('Send request', 0, 2);
    await shown('/echo/one#');
    await code.clickLens('Send request', 1);
    await shown('/echo/two#1');
    assert.equal(sent('/echo/one'), 1);
  });

  it('opens a response, or a failure, from its lens without sending', async () => {
    await code.clickLens('Send request', 2);
    await code.panel.getByText('is not defined').waitFor();
    await eventually(async () => assert.equal(await results().count(), 2));
    await code.clickLens(/200\sOK/, 0);
    await shown('/echo/one#1');
    await code.clickLens('failed');
    await code.panel.getByText('is not defined').waitFor();
    assert.equal(server.seen.length, 2);
  });

  it('opens it from the Requests view, whose keys and menu act on the row', async () => {
    await code.page.locator('.activitybar').getByRole('tab', { name: 'Reqline' }).click();
    await requests.open(/echo\/one.*200 OK/, () => shown('/echo/one#1', 3000));
    await code.page.keyboard.press('ArrowDown');
    await code.page.keyboard.press(chord('r'));
    await shown('/echo/two#2');
    await requests.inMenu(/echo\/one/, 'Show last response');
    await shown('/echo/one#1');
    await requests.inMenu('Two', 'Copy as curl');
    await eventually(async () =>
      assert.match(await code.page.evaluate('navigator.clipboard.readText()'), /^curl .*echo\/two/),
    );
  });

  it('shows the response when one request is run from the gutter', async () => {
    await code.page.locator('.editor-instance .testing-run-glyph').first().waitFor();
    const { y, height } = (await line('echo/two').boundingBox())!;
    const { x, width } = (await code.page.locator('.editor-instance .testing-run-glyph').first().boundingBox())!;
    await code.page.mouse.click(x + width / 2, y + height / 2);
    await shown('/echo/two#3');
  });

  it('keeps a displaced stream within reach of its lens, the history and the status bar', async () => {
    const displace = async () => {
      await code.clickLens(/200\sOK/, 0);
      await shown('/echo/one#1');
    };
    await code.clickLens('Send request', 3);
    await shown('first-event');
    await displace();
    stream.write('data: second-event\n\n');
    await code.clickLens('Show');
    await shown('second-event');
    await displace();
    await history.open(/Events.*receiving/, () => shown('second-event', 3000));
    stream.write('data: third-event\n\n');
    await shown('third-event');
    await displace();
    const item = code.page.locator('.statusbar-item', { hasText: '1 in flight' });
    await item.click();
    await code.pick('Events');
    await shown('third-event');
    assert.equal(stream.destroyed, false);
    await item.click();
    await code.pick('Cancel all');
    await eventually(() => assert.ok(stream.destroyed));
    await item.waitFor({ state: 'hidden' });
    await history.row(/Events.*receiving/).waitFor({ state: 'hidden' });
  });

  it('opens request files in the request column, also while the panel has the focus', async () => {
    await code.panel.getByRole('tab', { name: 'Body' }).click();
    await code.openFile('c.http');
    await code.panel.getByRole('tab', { name: 'Body' }).click();
    await requests.open('GET Use', () => line('echo/login').waitFor({ timeout: 3000 }));
    assert.deepEqual((await tabsOfGroups()).slice(1), [['Response']]);
  });

  it('does not send again for a value that was captured, nor after a rename', async () => {
    await code.clickLens('Send request', 0);
    await code.panel.getByRole('treeitem').filter({ hasText: '"token"' }).click();
    await code.panel.getByRole('button', { name: 'Capture as variable' }).click();
    await line(/@token\s=/).waitFor();
    await code.clickLens('Send request', 1);
    await shown('/echo/use/abc#1');
    await line(/@name\slogin/).click({ position: { x: 80, y: 5 } });
    await code.page.keyboard.press('End');
    await code.page.keyboard.press('F2');
    await code.page.locator('.rename-box input').fill('signIn');
    await code.page.keyboard.press('Enter');
    await line(/signIn\.response/).waitFor();
    await code.clickLens('Send request', 1);
    await shown('/echo/use/abc#2');
    assert.equal(sent('/echo/login'), 1);
    await code.page.keyboard.press('ControlOrMeta+s');
    await code.page.locator('.tab.dirty').waitFor({ state: 'hidden' });
  });

  it('leaves the panel and "Repeat" as they were after Escape at a prompt', async () => {
    await code.clickLens('Send request', 2);
    await code.page.getByText('Value for answer').waitFor();
    await code.lens(/Cancel$/).waitFor();
    await code.quickInput.press('Escape');
    await code.lens('cancelled').waitFor();
    await shown('/echo/use/abc#2');
    await clickLine('echo/login');
    await code.page.keyboard.press(chord('l'));
    await shown('/echo/use/abc#3');
  });

  it('leaves the panel as it was after Escape at the prompt of a row', async () => {
    await requests.open('GET Use', () => shown('/echo/use/abc#3', 3000));
    await requests.row('GET Use').and(code.page.locator('.focused')).waitFor();
    await code.page.keyboard.press('ArrowDown');
    await code.page.keyboard.press(chord('r'));
    await code.page.getByText('Value for answer').waitFor();
    await code.lens(/Cancel$/).waitFor();
    await code.quickInput.press('Escape');
    await code.lens(/Cancel$/).waitFor({ state: 'hidden' });
    await shown('/echo/use/abc#3');
  });

  it('lists a prerequisite as sent before the request that needed it, and deletes one entry', async () => {
    await code.openFile('c.http');
    await code.page.keyboard.press(chord('e'));
    await choose('dev');
    await code.lens('dev').first().waitFor();
    await code.clickLens('Send request', 1);
    await shown('/echo/dev/abc#1');
    await eventually(async () => assert.deepEqual((await history.labels()).slice(0, 3), ['Second', 'first', 'Use']));
    await history.inMenu('first', 'Delete entry');
    await eventually(async () => assert.deepEqual((await history.labels()).slice(0, 2), ['Second', 'Use']));
  });

  it("takes its keys in the panel, and sends an entry again in the entry's environment", async () => {
    await code.panel.getByRole('tab', { name: 'Body' }).click();
    await code.page.keyboard.press(chord('e'));
    await choose('qa');
    await code.panel.getByRole('tab', { name: 'Body' }).click();
    await code.page.keyboard.press(chord('l'));
    await shown('/echo/qa/abc#1');
    await history.row(/Second.*200.*qa.*\d/).waitFor();
    await history.open(/Second.*dev/, () => shown('/echo/dev/abc#1', 3000));
    await code.panel.getByRole('button', { name: /^Send again/ }).click();
    await shown('/echo/dev/abc#2');
    await outlastDoubleClick();
    await code.panel.getByRole('tab', { name: 'Body' }).click();
    await code.page.keyboard.press(chord('r'));
    await shown('/echo/dev/abc#3');
  });

  it('brings back the panels, the lenses and "Repeat last request" after a reload', async function () {
    this.timeout(240_000);
    await code.runCommand('Reqline: Pin or unpin response');
    await code.page.locator('.tab', { hasText: 'Pinned: Second' }).waitFor();
    await code.openFile('a.http');
    await clickLine('echo/one');
    await code.page.keyboard.press(chord('r'));
    await history.row(/echo\/one.*qa/).waitFor();
    await code.page.keyboard.type('# @name renamed\n');
    await code.page.keyboard.press('ControlOrMeta+s');
    await line(/@name\srenamed/).waitFor();
    await code.page.locator('.tab.dirty').waitFor({ state: 'hidden' });
    const count = server.seen.length;
    await code.restart();

    const bodies = () =>
      Promise.all(
        code.page.frames().map((frame) => frame.getByRole('tree', { name: 'Response body' }).allTextContents()),
      );
    await eventually(async () => {
      const text = (await bodies()).flat().sort().join();
      assert.match(text, /echo\/dev\/abc#3.*echo\/one#2/);
    });
    await code.page.locator('.tab', { hasText: 'Pinned: Second' }).waitFor();
    await eventually(async () => assert.equal(await results().count(), 1));
    assert.equal(server.seen.length, count);
    await code.runCommand('Reqline: Repeat last request');
    await eventually(async () => assert.match((await bodies()).flat().sort().join(), /echo\/dev\/abc#3.*echo\/one#3/));
    await history.row('renamed').waitFor();
  });
});
