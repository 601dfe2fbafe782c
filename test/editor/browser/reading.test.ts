import assert from 'node:assert/strict';
import { WebSocketServer } from 'ws';
import { json, startServer, type TestServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { answerWith, usePanel } from './panel-support';

const SECRET = 'correct-horse-battery';
const MANY_HEADERS = Object.fromEntries(Array.from({ length: 80 }, (_, index) => [`X-Filler-${index}`, 'filler']));
const SLOW_TO_MATCH = `${'a'.repeat(60)}!`;
const XML =
  '<shelf><book id="b1"><title>Dune</title></book><book id="b2"><title>Tom &amp; "Jerry"</title></book></shelf>';

function catalogue(extra: object = {}) {
  const books = Array.from({ length: 200 }, (_, index) => ({ id: `book-${index}`, tags: ['a', 'b'] }));
  return JSON.stringify({ ...extra, facets: { year: 1965 }, books });
}

describe('reading a response', () => {
  let other: TestServer;
  let answerCatalogue: (body: string) => void;
  let holdsCatalogue = false;
  before(async () => (other = await startServer()));
  after(() => other.close());
  const panel = usePanel(
    {
      catalogue: (_, response) => {
        answerCatalogue = (body) => json(response, body, 200, MANY_HEADERS);
        if (!holdsCatalogue) answerCatalogue(catalogue());
      },
      pages: (_, response) => {
        const links = { next: '/second?q={{$uuid}}', away: `${other.base}/away` };
        json(response, JSON.stringify(links), 200, { Link: '<third>; rel="next", <last>; rel="last"' });
      },
      xml: answerWith('application/xml', XML, {
        ETag: '"v1"',
        'Set-Cookie': ['sid=s3cr3t-id; HttpOnly', 'lang=en; Path=/'],
      }),
      words: answerWith('application/json', `["Apple","apple","pear 12","${SLOW_TO_MATCH}"]`, {
        'X-Fruit': 'Apple apple APPLE',
        'X-Slow': SLOW_TO_MATCH,
      }),
    },
    {
      '.env': `TOKEN=${SECRET}`,
      '.vscode/settings.json': JSON.stringify({ 'reqline.defaultHeaders': { 'X-Api-Key': 'default-key' } }),
    },
  );
  const { code, button, row, press, editorText } = panel;
  const menuItem = (name: string) => code.panel.getByRole('menuitem', { name, exact: true });
  const shows = (text: string) => code.panel.getByText(text, { exact: true }).waitFor();
  const arrived = (server: TestServer, url: string) =>
    eventually(() => server.seen.findLast((request) => request.url === url) ?? assert.fail(server.urls().join()));

  /** Shows "Sending…" in between. */
  async function sendAgainSlowly(body: string) {
    holdsCatalogue = true;
    const count = panel.server().seen.length;
    await button('Send again').click();
    await panel.status().getByText('Sending…').waitFor();
    await eventually(() => assert.ok(panel.server().seen.length > count));
    holdsCatalogue = false;
    answerCatalogue(body);
    await button('Send again').waitFor();
  }

  it('keeps the scroll position and the folds when a request is sent again, though lines were added', async () => {
    await panel.send('GET $BASE/catalogue');
    await row('"facets"').locator('.fold-toggle').click();
    await row('1 key').waitFor();
    await code.page.mouse.wheel(0, 352 * (await row('"books"').boundingBox())!.height);
    await row('book-50').waitFor();
    await row('book-51').click();
    await press('ArrowDown', 'Enter');
    await row('2 items').waitFor();
    const before = await panel.rows();
    const { y } = (await row('book-51').boundingBox())!;

    await sendAgainSlowly(catalogue({ warnings: ['one', 'two', 'three'] }));
    await panel.showsRows(before);
    assert.equal((await row('book-51').boundingBox())!.y, y);
    await row('book-51').click();
    await press('ControlOrMeta+Home');
    await row('"warnings"').waitFor();
    await row('"facets": {1 key},').waitFor();
  });

  it('keeps the tab and its position', async () => {
    await press('ControlOrMeta+End');
    const headers = await panel.openTab('Headers');
    await headers.hover();
    await code.page.mouse.wheel(0, 400);
    const isAt = (top: number) =>
      eventually(async () => assert.equal(await headers.evaluate((tab) => tab.scrollTop), top));
    await isAt(400);
    await sendAgainSlowly(catalogue());
    await isAt(400);

    await panel.send('GET $BASE/catalogue?other');
    await code.panel.getByRole('button', { name: /\?other/ }).waitFor();
    await isAt(0);
  });

  it('starts another request at the top, with nothing folded', async () => {
    await panel.openTab('Body');
    await row('"year"').waitFor();
    assert.equal((await panel.rows())[0], '{');
  });

  it('follows a link in the body with the credentials, and keeps its text from being a placeholder', async () => {
    await panel.send('GET $BASE/pages/first\nAuthorization: Bearer {{$dotenv TOKEN}}');
    await row('"next"')
      .locator('.url')
      .click({ modifiers: ['ControlOrMeta'] });
    const { method, headers } = await arrived(panel.server(), '/second?q=%7B%7B$uuid%7D%7D');
    assert.deepEqual([method, headers.authorization, headers['x-api-key']], ['GET', `Bearer ${SECRET}`, 'default-key']);
    await row('"ok"').waitFor();
  });

  it('takes no credential to another origin', async () => {
    await panel.send('GET $BASE/pages/first\nAuthorization: Bearer {{$dotenv TOKEN}}');
    await row('"away"').click();
    await press('ControlOrMeta+Enter');
    const { headers } = await arrived(other, '/away');
    assert.deepEqual([headers.authorization, headers['x-api-key']], [undefined, undefined]);
    await row('"ok"').waitFor();
  });

  it('adds a link of a header to the file, and follows one', async () => {
    await panel.send('@base = $BASE\n\nGET {{base}}/pages/first\nAuthorization: Bearer {{$dotenv TOKEN}}');
    await row('"away"').waitFor();
    const headers = await panel.openTab('Headers');
    await headers.getByRole('link', { name: 'last' }).click({ button: 'right' });
    await menuItem('Add link as request').click();
    await panel.editorShows('###\nGET {{base}}/pages/last\nAuthorization: Bearer {{$dotenv TOKEN}}');
    await headers.getByRole('link', { name: 'third' }).press('Enter');
    await arrived(panel.server(), '/pages/third');
    await code.panel.getByRole('tab', { name: 'Body', selected: true }).waitFor();
  });

  it('copies, captures and asserts XML, headers and cookies, and what it writes holds', async () => {
    await panel.send('GET $BASE/xml');
    const act = async (name: string, written: string) => {
      await menuItem(name).click();
      await panel.editorShows(written);
    };
    await row('Jerry').click();
    await shows('/shelf/book[2]/title');
    await button('Copy value').click();
    await panel.hasCopied('Tom & "Jerry"');
    await button('Assert this value').click();
    await panel.editorShows('?? xpath /shelf/book[2]/title == "Tom & \\"Jerry\\""');
    await row('b2').getByText('b2').click();
    await shows('/shelf/book[2]/@id');
    await button('Capture as variable').click();
    await panel.editorShows('@id = {{xml.response.body./shelf/book[2]/@id}}');

    const etag = (await panel.openTab('Headers')).getByRole('rowheader', { name: 'ETag' });
    await etag.click({ button: 'right' });
    await act('Assert this value', '?? header ETag == "\\"v1\\""');
    await etag.click({ button: 'right' });
    await act('Capture as variable', '@etag = {{xml.response.headers.ETag}}');

    const cookies = await panel.openTab('Cookies');
    await cookies.getByText('s3cr3t-id').click({ button: 'right' });
    await act('Assert this value', '?? header Set-Cookie startsWith "sid="');
    await cookies
      .getByRole('row', { name: 's3cr3t-id' })
      .getByRole('button', { name: 'Capture as variable' })
      .press('Enter');
    await panel.editorShows('@sid = {{xml.response.cookies.sid}}');
    assert.doesNotMatch(await editorText(), /s3cr3t/);

    await button('Send again').click();
    await (await panel.openTab('Tests')).getByText('3 passed').waitFor();
    await panel.append(`\n###\nGET ${panel.server().base}/use/{{id}}/{{sid}}/{{%etag}}`);
    await press('ControlOrMeta+Alt+R');
    await arrived(panel.server(), '/use/b2/s3cr3t-id/%22v1%22');
    await panel.openTab('Body');
  });

  const find = (text: string) => code.panel.getByRole('textbox', { name: 'Find' }).fill(text);

  it('finds in the tab that is open, by case and by regular expression', async () => {
    await panel.send('GET $BASE/words');
    await row('pear').waitFor();
    await (await panel.openTab('Headers')).press('ControlOrMeta+f');
    await find('apple');
    await shows('1 of 3');
    await press('Enter');
    await shows('2 of 3');
    await button('Match case').click();
    await shows('1 of 1');
    await button('Use regular expression').click();
    await find('[Aa]pple|APPLE$');
    await shows('1 of 3');

    await panel.openTab('Body');
    await shows('? of 2');
    await find(String.raw`r \d+`);
    await shows('1 of 1');
    await eventually(async () => assert.deepEqual(await panel.body().locator('.match').allTextContents(), ['r 12']));
  });

  it('explains a regular expression that is wrong or too slow, and goes on working', async () => {
    for (const tab of ['Body', 'Headers']) {
      await panel.openTab(tab);
      await find('(pear');
      await shows('Invalid regular expression: Unterminated group.');
      await find('(a+)+$');
      await code.panel.getByRole('alert').getByText('takes too long').waitFor();
      await find('a{60}');
      await shows('1 of 1');
    }
    await button('Use regular expression').click();
    await button('Close find').click();
  });

  it('selects and copies only the tab that is open', async () => {
    await panel.openTab('Headers');
    await press('ControlOrMeta+a', 'ControlOrMeta+c');
    await eventually(async () => {
      const copied = await code.page.evaluate<string>('navigator.clipboard.readText()');
      assert.match(copied, /^\s*HTTP\/1\.1 200 OK\s+Content-Type\tapplication\/json[^]*chunked\s*$/);
    });
    await panel.openTab('Timing');
    const selected = await panel.status().evaluate(() => {
      document.execCommand('selectAll');
      return String(getSelection());
    });
    assert.doesNotMatch(selected, /Cookies/);
    assert.match(selected, /Remote address/);

    await panel.openTab('Body');
    await press('ControlOrMeta+a', 'ControlOrMeta+c');
    await panel.hasCopied(JSON.stringify(['Apple', 'apple', 'pear 12', SLOW_TO_MATCH], undefined, 2));
  });

  it('fills variables into a WebSocket message, refuses an unknown one, and recalls what was sent', async () => {
    const sockets = new WebSocketServer({ server: panel.server().server });
    const received: string[] = [];
    sockets.on('connection', (socket) => socket.on('message', (data) => received.push(String(data))));
    await panel.send(`@room = north\n\nWEBSOCKET ws://${panel.server().host}/chat`);
    const box = code.panel.getByRole('textbox', { name: 'Message' });
    const say = async (text: string) => {
      await box.fill(text);
      await box.press('Enter');
    };
    const holds = (text: string) => eventually(async () => assert.equal(await box.inputValue(), text));
    await say('join {{room}}');
    await row('↑ join north').waitFor();
    await say('join {{nowhere}}');
    await code.panel.getByRole('alert').getByText('The variable nowhere is not defined').waitFor();
    await holds('join {{nowhere}}');
    await say('bye');
    await eventually(() => assert.deepEqual(received, ['join north', 'bye']));

    await box.fill('draft');
    await press('ArrowUp', 'ArrowUp', 'ArrowUp');
    await holds('join {{room}}');
    await press('ArrowDown', 'ArrowDown', 'ArrowDown');
    await holds('draft');
    await button('Stop').click();
    sockets.close();
  });

  it('draws the code in a message as code, and quotes it in a notification and a problem', async () => {
    await panel.send('GET $BASE/words?q={{missing}}');
    const alert = code.panel.getByRole('alert');
    await alert.locator('code', { hasText: '@missing = …' }).waitFor();
    assert.doesNotMatch(await alert.innerText(), /`/);
    await code.runCommand('Reqline: Preview request');
    await code.notification('Define it with "@missing = …"').waitFor();
    await code.runCommand('Notifications: Clear All Notifications');

    await panel.send('GET $BASE/words\n\n?? status == 200\nstray words');
    await code.runCommand('View: Toggle Problems');
    await code.page.locator('.markers-panel').getByText('Start a new request with "###"').waitFor();
    await code.runCommand('View: Toggle Panel Visibility');
  });

  it('sizes the text of every tab by editor.fontSize', async () => {
    await panel.send('GET $BASE/xml\n\n?? status == 200');
    await row('Dune').waitFor();
    code.write({ '.vscode/settings.json': '{ "editor.fontSize": 21 }' });
    const samples = {
      Body: 'Dune',
      Headers: 'ETag',
      Cookies: 'HttpOnly',
      Timing: 'Wait',
      Request: 'Host',
      Tests: 'status == 200',
    };
    for (const [tab, text] of Object.entries(samples)) {
      const sample = (await panel.openTab(tab)).getByText(text, { exact: true });
      await eventually(async () => assert.equal(await sample.evaluate((it) => getComputedStyle(it).fontSize), '21px'));
    }
  });
});
