import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import type { ServerResponse } from 'node:http';
import { fileURLToPath } from 'node:url';
import { WebSocketServer } from 'ws';
import { eventually } from '../support/eventually';
import { answerWith, usePanel } from './panel-support';

const EXACT = '{"id":9007199254740993123,"price":1.10,"id":"twice","tags":["a","b"]}';
const EXACT_ROWS = [
  '{',
  '"id": 9007199254740993123,',
  '"price": 1.10,',
  '"id": "twice",',
  '"tags": [',
  '"a",',
  '"b"',
  ']',
  '}',
];
// More rows than the tallest element of a browser has room for.
const ITEMS = 2_000_000;
const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
const SECRET = 'correct-horse-battery';
const MARKUP = '<img id=planted src=x onerror=document.body.remove()>';
const pageFrom = (leak: string) => `<!doctype html><meta http-equiv="refresh" content="0;url=${leak}/refresh">
<link rel="stylesheet" href="${leak}/link"><link rel="prefetch" href="${leak}/prefetch">
<style>@import "${leak}/import"; h1 { color: rgb(1, 2, 3); background: url(${leak}/background) }</style>
<h1>Heading</h1><p style="color: rgb(4, 5, 6)">Text</p>${MARKUP}<img src="${leak}/image"><iframe src="${leak}/frame"></iframe>
<a href="${leak}/anchor">Link</a><form action="${leak}/form"><button>Submit</button></form>
<script>document.querySelector('h1').textContent = 'Script ran'; fetch('${leak}/script')</script>`;

describe('the response panel', () => {
  let stream: ServerResponse;
  const panel = usePanel(
    {
      exact: answerWith('application/json', EXACT, { 'Set-Cookie': 'shelf=north; HttpOnly' }),
      long: answerWith('application/json', `{"items":[${[...Array(ITEMS).keys()]}],"last":"terminus"}`),
      image: answerWith('image/png', Buffer.from(PIXEL, 'base64')),
      markup: ({ headers }, response) => {
        response.writeHead(200, MARKUP, { 'Content-Type': 'text/html', 'X-Note': MARKUP, 'Set-Cookie': `a=${MARKUP}` });
        response.end(pageFrom(`http://${headers.host}/leak`));
      },
      moved: (_, response) => response.writeHead(302, { Location: '/exact' }).end(),
      reset: (_, response) => response.destroy(),
      silent: () => undefined,
      events: (_, response) =>
        (stream = response.writeHead(200, { 'Content-Type': 'text/event-stream' })).flushHeaders(),
    },
    { '.env': `TOKEN=${SECRET}` },
  );
  const { code, button, row, press, editorText } = panel;
  const closeTab = (hasText: string) => code.page.locator('.tab', { hasText }).click({ button: 'middle' });

  it('shows JSON digit for digit, and leaves the focus in the editor', async () => {
    await panel.send('GET $BASE/moved');
    await panel.showsRows(EXACT_ROWS);
    await eventually(async () => assert.match(await panel.status().innerText(), /200 OK\s+[\d.]+ m?s\s+69 B/));
    assert.equal(await code.page.locator('.editor-instance .monaco-editor.focused').count(), 1);
  });

  it("colours JSON as the theme's editor does", async () => {
    const colourOfKey = () =>
      row('"price"')
        .locator('.key')
        .evaluate((key) => getComputedStyle(key).color);
    await eventually(async () => assert.equal(await colourOfKey(), 'rgb(156, 220, 254)'));
    await code.setTheme('light');
    await eventually(async () => assert.equal(await colourOfKey(), 'rgb(4, 81, 165)'));
  });

  it('has tabs for headers, cookies and the timing of each hop', async () => {
    assert.match(await (await panel.openTab('Headers')).innerText(), /Content-Type\s+application\/json/);
    assert.match(await (await panel.openTab('Cookies')).innerText(), /shelf[^]*north[^]*HttpOnly/);
    assert.match(await (await panel.openTab('Timing')).innerText(), /302 Found[^]*127\.0\.0\.1[^]*200 OK[^]*Wait/);
    await panel.openTab('Body');
  });

  it('works by keyboard', async () => {
    await code.runCommand('Reqline: Focus response');
    await code.panel.locator('[role=tree]:focus').waitFor();
    await press('ControlOrMeta+Home', 'ArrowDown', 'ControlOrMeta+c');
    await panel.hasCopied('9007199254740993123');
    await press('ArrowDown', 'ArrowDown', 'ArrowDown', 'Enter');
    await panel.showsRows([...EXACT_ROWS.slice(0, 4), '"tags": [2 items]', '}']);
    await code.panel.getByText('$.tags').waitFor();
    await press('Shift+F10', 'ArrowDown', 'ArrowDown', 'Enter');
    await panel.hasCopied('$.tags');
    await press('Enter');
    await panel.showsRows(EXACT_ROWS);
  });

  it('writes a captured value and an assertion into the file, which then holds', async () => {
    await row('"price"').click({ button: 'right' });
    await code.panel.getByRole('menuitem', { name: 'Capture as variable' }).click();
    await eventually(async () => assert.match(await editorText(), /@price = \{\{moved\.response\.body\.\$\.price\}\}/));
    await button('Assert this value').click();
    await eventually(async () => assert.match(await editorText(), /\?\? body \$\.price == 1\.10/));
    await button('Send again').click();
    await (await panel.openTab('Tests')).getByText('1 passed').waitFor();
    await panel.openTab('Body');
  });

  it('shows the raw body, and wraps a long line to the width of the panel', async () => {
    await button('Raw').click();
    await panel.showsRows([EXACT]);
    const { height } = (await row(EXACT).boundingBox())!;
    await button('Wrap lines').click();
    await eventually(async () => assert.ok((await row(EXACT).boundingBox())!.height >= 2 * height));
    await button('Wrap lines').click();
    await button('Formatted').click();
  });

  it('filters with JSONPath', async () => {
    await code.panel.getByLabel('JSONPath filter').fill('$.tags[*]');
    await panel.showsRows(['[', '"a",', '"b"', ']']);
    await row('"b"').click();
    await button('Copy path').click();
    await panel.hasCopied('$.tags[1]');
  });

  it('scrolls, finds, folds and copies far beyond the rows that are drawn', async () => {
    await panel.send('GET $BASE/long');
    await code.panel.locator('[role=tree][aria-busy=false]', { hasText: '"items"' }).waitFor();
    await row('"items"').click();
    const { height } = (await row('"items"').boundingBox())!;
    await code.page.mouse.wheel(0, 1000 * height);
    await row('1000,').hover({ position: { x: 5, y: 5 } });
    await code.page.mouse.down();
    await row('1002,').hover();
    await code.page.mouse.up();
    await press('ControlOrMeta+c');
    await panel.hasCopied('    1000,\n    1001,\n    1002,');

    await press('ControlOrMeta+End');
    await row('terminus').waitFor();
    assert.ok((await panel.rows()).length < 100);

    await press('ControlOrMeta+f');
    await code.panel.locator('[role=search] input:focus').fill('234567');
    await code.panel.getByText('1 of 2').waitFor();
    await press('Enter');
    await row('1234567').waitFor();
    await press('Escape', 'Home', 'Shift+PageDown', 'Shift+PageDown', 'Shift+PageDown', 'ControlOrMeta+c');
    await eventually(async () => {
      const lines = (await code.page.evaluate<string>('navigator.clipboard.readText()')).trimEnd().split(/\r?\n/);
      assert.ok(lines.length > 60);
      assert.deepEqual(
        lines,
        lines.map((_, index) => `    ${1_234_567 + index},`),
      );
    });

    await button('Fold or unfold all').click();
    await panel.showsRows(['{', '"items": [2,000,000 items],', '"last": "terminus"', '}']);
  });

  it('is as it was after being hidden, and after being moved', async () => {
    const before = await panel.rows();
    await code.runCommand('Reqline: Focus response');
    await code.runCommand('View: Unlock Editor Group');
    await code.runCommand('File: New Untitled Text File');
    await code.page.locator('iframe.webview:visible').waitFor({ state: 'hidden' });
    await code.runCommand('Reqline: Focus response');
    await panel.showsRows(before);
    await code.runCommand('View: Move Editor into Group Below');
    await panel.showsRows(before);
    // A move to another window loads the page again, as this does.
    await panel.body().evaluate((element) => element.setAttribute('data-old', ''));
    await code.runCommand('Developer: Reload Webviews');
    await code.panel.locator('[role=tree]:not([data-old])').waitFor();
    await panel.showsRows(before);
    await code.runCommand('View: Move Editor into Group Above');
  });

  it('masks secrets in the request until they are revealed', async () => {
    await panel.send('POST $BASE/exact?key={{$dotenv TOKEN}}\nX-Key: {{$dotenv TOKEN}}\n\n{"key":"{{$dotenv TOKEN}}"}');
    await panel.showsRows(EXACT_ROWS);
    const request = await panel.openTab('Request');
    await request.getByText('{"key":"••••••"}').waitFor();
    assert.ok(!(await code.panel.locator('body').innerHTML()).includes(SECRET));
    await button('Reveal secrets').click();
    await request.getByText(`{"key":"${SECRET}"}`).waitFor();
    await panel.openTab('Body');
  });

  it('keeps markup in a status, a header and a body as text', async () => {
    await panel.send('GET $BASE/markup');
    await row(MARKUP).waitFor();
    assert.ok((await panel.status().textContent())?.includes(MARKUP));
    for (const tab of ['Headers', 'Cookies', 'Timing', 'Body']) {
      await (await panel.openTab(tab)).getByText(MARKUP).first().waitFor();
      assert.equal(await code.panel.locator('#planted').count(), 0);
    }
  });

  it('previews a page with its styles, but with no script and no request', async () => {
    await button('Preview').click();
    const page = code.panel.frameLocator('iframe');
    const colourOf = (text: string) => page.getByText(text).evaluate((element) => getComputedStyle(element).color);
    assert.deepEqual([await colourOf('Heading'), await colourOf('Text')], ['rgb(1, 2, 3)', 'rgb(4, 5, 6)']);
    await page.getByText('Submit').click();
    await page.getByText('Link').click();
    await page.getByText('Heading').waitFor();
    await panel.send('GET $BASE/exact');
    await panel.showsRows(EXACT_ROWS);
    assert.deepEqual(
      panel
        .server()
        .urls()
        .filter((url) => url.startsWith('/leak')),
      [],
    );
  });

  it('shows an image, and its bytes in hex', async () => {
    await panel.send('GET $BASE/image');
    await code.panel.getByText('1 × 1').waitFor();
    await button('Hex').click();
    await row('89 50 4e 47').waitFor();
  });

  it('shows events as they come, until they are stopped', async () => {
    await panel.send('GET $BASE/events');
    await code.panel.getByText('Waiting for data…').waitFor();
    stream.write('data: first\n\n');
    assert.match(
      (await row('data: first').locator('.time').getAttribute('data-label')) ?? '',
      /^\d\d:\d\d:\d\d\.\d{3}$/,
    );
    stream.write(`${'data: more\n\n'.repeat(500)}data: newest\n\n`);
    await row('data: newest').waitFor();
    await Promise.all([once(stream, 'close'), button('Stop').click()]);
    await button('Send again').waitFor();
    await row('data: newest').waitFor();
  });

  it('holds a WebSocket conversation', async () => {
    const sockets = new WebSocketServer({ server: panel.server().server });
    sockets.on('connection', (socket) => socket.on('message', (data) => socket.send(`echo ${data}`)));
    await panel.send(`WEBSOCKET ws://${panel.server().host}/chat`);
    await code.panel.getByRole('textbox', { name: 'Message' }).fill('hello');
    await press('Enter');
    await row('↑ hello').waitFor();
    await row('↓ echo hello').waitFor();
    await button('Stop').click();
    await code.panel.getByPlaceholder('The connection is closed.').waitFor();
    sockets.close();
  });

  it('stops a stream whose panel is closed', async () => {
    await panel.send('GET $BASE/events');
    await code.panel.getByText('Waiting for data…').waitFor();
    await Promise.all([once(stream, 'close'), closeTab('Response')]);
  });

  it('cancels a request', async () => {
    await panel.send('GET $BASE/silent');
    await button('Cancel').click();
    await panel.status().getByText('Cancelled').waitFor();
  });

  it("shows a failed prerequisite's own error, whose remedy sends the request that was asked for", async () => {
    await panel.send('# @name login\nPOST $BASE/reset\n\n### Orders\nGET $BASE/exact?id={{login.response.body.$.ok}}');
    await code.panel.getByText('"Orders" was not sent').waitFor();
    delete panel.server().routes.reset;
    await code.panel.getByRole('alert').getByRole('button', { name: 'Send again' }).click();
    await panel.showsRows(EXACT_ROWS);
    assert.equal(panel.server().last().url, '/exact?id=true');
  });

  it('opens the body in an editor, from a file that goes with its tab', async () => {
    await button('Open in editor').click();
    const editor = code.page.locator('.monaco-editor[data-uri$="exact.json"]');
    await editor.getByText('9007199254740993123').waitFor();
    const file = fileURLToPath(`file://${new URL((await editor.getAttribute('data-uri'))!).pathname}`);
    assert.equal(fs.readFileSync(file, 'utf8').replace(/\s/g, ''), EXACT);
    await closeTab('exact.json');
    await eventually(() => assert.equal(fs.existsSync(file), false));
  });

  it('opens the next response beside one that is pinned', async () => {
    await code.runCommand('Reqline: Focus response');
    await button('Pin response').click();
    await code.page.locator('.tab', { hasText: 'Pinned: Orders' }).waitFor();
    await panel.send('GET $BASE/other');
    const views = code.page.locator('iframe.webview.ready:visible');
    const bodyOf = (index: number) => views.nth(index).contentFrame().frameLocator('#active-frame').getByRole('tree');
    await bodyOf(1).getByText('"ok"').waitFor();
    await bodyOf(0).getByText('"twice"').waitFor();
  });
});
