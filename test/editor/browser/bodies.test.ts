import assert from 'node:assert/strict';
import fs from 'node:fs';
import type { ServerResponse } from 'node:http';
import { eventually } from '../support/eventually';
import { answerWith, usePanel } from './panel-support';

const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
const PDF = Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\0\n%%EOF\n', 'latin1');
const LATIN_CSV = Buffer.from('name;price\ncaf\xe9;1,5\n', 'latin1');
const YAML = '# Shelf\nbooks:\n  - title: Dune\n    blurb: |\n      inner: not a key # nor a comment\n    price: 9.5\n';
const CSS = '/* Cards\n   and more */\n.card > a:hover {\n  color: #fff;\n  margin: 0 auto !important;\n}\n';
// The template opens many blocks before its end.
const SCRIPT = `// Greets\nconst page = render(\`\n${'if (filler) return 1;\n'.repeat(50_000)}return inside\`);\nreturn /outside/;\n`;
const XML = '<shop><book id="1"><title>Dune</title></book><book id="2"><title>Emma</title></book></shop>';
const RECORDS = 200_000;
const CSV = [
  '\ufeffid;name;note',
  '1;"Smith; Ann";"line one\r\nline ""two"""',
  '2;short',
  '3;long;row;extra',
  ...Array.from({ length: RECORDS - 3 }, (_, index) => `${index + 4};name ${index + 4};`),
].join('\r\n');
const wideTable = (version: number) =>
  ['c', `v${version}.`]
    .map((prefix) => Array.from({ length: 5000 }, (_, index) => prefix + index).join('\t'))
    .join('\n');
const WAV_RATE = 48_000;

/** Silence, in one channel of 16 bits. */
function wavOf(seconds: number) {
  const wav = Buffer.alloc(44 + 2 * WAV_RATE * seconds);
  wav.write('RIFF....WAVEfmt ....................data');
  const fields = [16, 0x10001, WAV_RATE, 2 * WAV_RATE, 0x100002];
  for (const [index, field] of fields.entries()) wav.writeUInt32LE(field, 16 + 4 * index);
  wav.writeUInt32LE(wav.length - 8, 4);
  wav.writeUInt32LE(wav.length - 44, 40);
  return wav;
}

const RECORD_VIDEO = `new Promise((resolve) => {
  const canvas = Object.assign(document.createElement('canvas'), { width: 320, height: 180 });
  const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: 'video/webm;codecs=vp8' });
  const pieces = [];
  const context = canvas.getContext('2d');
  const timer = setInterval(() => {
    context.fillStyle = 'hsl(' + 30 * pieces.length + ' 60% 50%)';
    context.fillRect(0, 0, 320, 180);
  }, 30);
  recorder.ondataavailable = ({ data }) => data.size > 0 && pieces.push(data) === 4 && recorder.stop();
  recorder.onstop = async () => {
    clearInterval(timer);
    resolve([...new Uint8Array(await new Blob(pieces).arrayBuffer())]);
  };
  recorder.start(100);
})`;

describe('the kinds of bodies', () => {
  let video: Buffer;
  let sends = 0;
  let arriving: ServerResponse;
  const panel = usePanel({
    image: answerWith('image/png', Buffer.from(PIXEL, 'base64')),
    invoice: answerWith('application/pdf', PDF, { 'Content-Disposition': 'attachment; filename="March.exe"' }),
    prices: answerWith('text/csv; charset=iso-8859-1', LATIN_CSV),
    'shelf.yml': answerWith('text/plain', YAML),
    style: answerWith('text/css', CSS),
    script: answerWith('text/javascript', SCRIPT),
    shop: answerWith('application/xml', XML),
    people: answerWith('text/csv', CSV),
    files: ({ headers }, response) =>
      response
        .writeHead(200, { 'Content-Type': 'text/csv' })
        .end(`sep=;\r\nurl;size\r\nhttp://${headers.host}/files/a,b;1\r\nhttp://${headers.host}/shop;2`),
    wide: (_, response) =>
      response.writeHead(200, { 'Content-Type': 'text/tab-separated-values' }).end(wideTable(++sends)),
    orders: answerWith('application/json', '{"orders":[{"id":1,"note":null},{"id":2,"note":"a","x-y":true}]}'),
    speech: (_, response) => void (arriving = response.writeHead(200, { 'Content-Type': 'audio/wav' })).flushHeaders(),
    concert: (_, response) => response.writeHead(200, { 'Content-Type': 'audio/wav' }).end(wavOf(700)),
    clip: (_, response) => response.writeHead(200, { 'Content-Type': 'application/octet-stream' }).end(video),
    unplayable: answerWith('audio/amr', '#!AMR\n\0\0\0\0'),
  });
  const { code, button, press } = panel;
  const choose = async (opener: string, name: string) => {
    await button(opener).click();
    await code.panel.getByRole('menuitem', { name }).click();
  };
  const tab = (hasText: string) => code.page.locator('.tab', { hasText });
  const grid = () => code.panel.getByRole('grid', { name: 'Response table' });
  const cell = (name: string) => grid().getByRole('gridcell', { name, exact: true });
  const showsHeaders = (expected: string[]) =>
    eventually(async () => assert.deepEqual(await grid().getByRole('columnheader').allTextContents(), expected));
  const playerHas = (tag: string, check: (player: HTMLVideoElement) => boolean) =>
    eventually(async () => assert.ok(await code.panel.locator(tag).evaluate(check), String(check)));

  /** The file of an open tab has these bytes, and goes when the tab closes. */
  async function closesFile(name: string, bytes: Buffer) {
    await tab(name).waitFor();
    const file = await pathOfTab(name);
    assert.deepEqual(fs.readFileSync(file), bytes);
    await tab(name).click({ button: 'middle' });
    await eventually(() => assert.equal(fs.existsSync(file), false));
  }

  async function pathOfTab(name: string) {
    await code.runCommand('File: Copy Path of Active File');
    return eventually(async () => {
      const copied = String(await code.page.evaluate('navigator.clipboard.readText()'));
      assert.ok(copied.endsWith(name), copied);
      return copied;
    });
  }

  it('opens an image in the image viewer', async () => {
    await panel.send('GET $BASE/image');
    await code.panel.getByText('1 × 1').waitFor();
    await code.runCommand('Reqline: Open response in editor');
    await code.page.locator('.statusbar-item', { hasText: '1x1' }).waitFor();
    await closesFile('image.png', Buffer.from(PIXEL, 'base64'));
  });

  it('opens text as its own bytes, read in its charset', async () => {
    await panel.send('GET $BASE/prices');
    await cell('café').waitFor();
    await code.runCommand('Reqline: Open response in editor');
    await code.page.locator('.view-line', { hasText: 'café;1,5' }).waitFor();
    await closesFile('prices.csv', LATIN_CSV);
  });

  it('gives a PDF a card that opens or saves it', async () => {
    await panel.send('GET $BASE/invoice');
    await code.panel.getByRole('group', { name: 'March.pdf' }).getByText('PDF document, 22 B').waitFor();
    await button('Save…').click();
    await eventually(async () => assert.match(await code.quickInput.inputValue(), /March\.pdf$/));
    await code.quickInput.press('Enter');
    await eventually(() => assert.deepEqual(fs.readFileSync(code.path('March.pdf')), PDF));
    await button('Open').click();
    await code.notification('needs an extension that shows PDF').waitFor();
    await closesFile('March.pdf', PDF);
    await code.runCommand('Notifications: Clear All Notifications');
  });

  it('plays audio while it arrives, and then to its end', async () => {
    const wav = wavOf(60);
    await panel.send('GET $BASE/speech');
    await eventually(() => arriving.write(wav.subarray(0, 2_000_000)));
    await playerHas('audio', ({ readyState }) => readyState > 0);
    await code.panel.locator('audio').press('Space');
    await playerHas('audio', ({ currentTime }) => currentTime > 0);
    arriving.end(wav.subarray(2_000_000));
    await code.panel.getByText('audio/wav', { exact: true }).waitFor();
    await playerHas('audio', ({ duration, paused, currentTime }) => duration === 60 && !paused && currentTime > 0);
    await code.panel.locator('audio').evaluate((player: HTMLAudioElement) => (player.currentTime = 59.8));
    await playerHas('audio', ({ ended }) => ended);
  });

  it('loads only the start of long audio until it is played', async () => {
    await panel.send('GET $BASE/concert');
    await code.panel.getByText('playing loads the rest').waitFor({ timeout: 0 });
    await playerHas('audio', ({ duration }) => duration > 660 && duration < 700);
    await code.panel.locator('audio').press('Space');
    await playerHas('audio', ({ duration, paused }) => duration === 700 && !paused);
  });

  it('plays video, under a policy that still allows no request', async () => {
    video = Buffer.from(await code.page.evaluate<number[]>(RECORD_VIDEO));
    await panel.send('GET $BASE/clip');
    await code.panel.getByText('video/webm · 320 × 180').waitFor();
    await code.panel.locator('video').press('Space');
    await playerHas('video', ({ ended }) => ended);
    const policy = await code.panel.locator('meta[http-equiv=Content-Security-Policy]').getAttribute('content');
    assert.match(policy ?? '', /^default-src 'none';.* media-src blob:;/);
  });

  it('says so when VS Code cannot play a codec', async () => {
    await panel.send('GET $BASE/unplayable');
    const card = code.panel.getByRole('group', { name: 'VS Code cannot play this audio' });
    await card.getByText('no codec for this audio/amr').waitFor();
  });

  it("colours YAML, CSS and JavaScript as the theme's editor does, across lines", async () => {
    const hasColour = (text: string, colour: string) =>
      eventually(async () => {
        const token = panel.body().getByText(text, { exact: true }).last();
        assert.equal(await token.evaluate((span) => getComputedStyle(span).color), colour, text);
      });
    const [blue, orange, green, purple] = ['86, 156, 214', '206, 145, 120', '106, 153, 85', '197, 134, 192'].map(
      (channels) => `rgb(${channels})`,
    );
    await panel.send('GET $BASE/shelf.yml');
    await hasColour('price', blue);
    await hasColour('inner: not a key # nor a comment', orange);
    await panel.send('GET $BASE/style');
    await hasColour('and more */', green);
    await hasColour('.card', 'rgb(215, 186, 125)');
    await panel.send('GET $BASE/script');
    await hasColour('const', blue);
    await panel.body().and(code.panel.locator('[aria-busy=false]')).press('ControlOrMeta+End');
    await hasColour('return inside`', orange);
    await hasColour('return', purple);
  });

  it('shows CSV as a table whose header stays, and draws only what is on screen', async () => {
    await panel.send('GET $BASE/people');
    await showsHeaders(['id', 'name', 'note']);
    await code.panel.getByText('200,000 rows, 4 columns').waitFor();
    await cell('extra').waitFor();
    await cell('Smith; Ann').click();
    await press('ArrowRight', 'ControlOrMeta+C');
    await panel.hasCopied('line one\r\nline "two"');
    await press('ArrowDown', 'Home', 'Shift+ArrowDown', 'Shift+ArrowRight', 'ControlOrMeta+C');
    await panel.hasCopied('2\tshort\n3\tlong');
    await press('ControlOrMeta+End');
    await cell(`name ${RECORDS}`).waitFor();
    await showsHeaders(['id', 'name', 'note']);
    assert.ok((await grid().getByRole('row').count()) < 100);
  });

  it('finds in the cells of a table, and still has its raw text and other delimiters', async () => {
    await button('Find in body').click();
    const box = code.panel.getByRole('textbox', { name: 'Find' });
    await box.fill('name 12345');
    await code.panel.getByText(/^\d+ of 11$/).waitFor();
    await grid().locator('.cursor .found', { hasText: 'name 12345' }).waitFor();
    await box.fill('line "two"');
    await grid().locator('.cursor .found', { hasText: 'line "two"' }).waitFor();
    await button('Use regular expression').click();
    await box.fill('^sh.+t$');
    await grid().locator('.cursor .found', { hasText: 'short' }).waitFor();
    await button('Close find').click();
    await choose('Delimiter: Semicolon', 'Bar');
    await showsHeaders(['id;name;note']);
    await button('Raw').click();
    await panel.row('1;"Smith; Ann";"line one').waitFor();
  });

  it('scrolls through thousands of columns, and stays there when the request is sent again', async () => {
    await panel.send('GET $BASE/wide');
    await cell('v1.1').click();
    await press('End');
    await cell('v1.4999').waitFor();
    await grid().getByRole('columnheader', { name: 'c4999' }).waitFor();
    assert.ok((await grid().getByRole('gridcell').count()) < 100);
    await button('Send again').click();
    await cell('v2.4999').waitFor();
  });

  it('adds and follows the link in a cell', async () => {
    const { base } = panel.server();
    await panel.send('GET $BASE/files');
    await showsHeaders(['url', 'size']);
    await cell(`${base}/files/a,b`).click();
    await button('Add link as request').click();
    await panel.editorShows(`###\nGET ${base}/files/a,b`);
    await cell(`${base}/shop`).click({ modifiers: ['ControlOrMeta'] });
    await panel.row('Dune').waitFor();
  });

  it('filters XML by XPath', async () => {
    await panel.send('GET $BASE/shop');
    const filter = code.panel.getByRole('textbox', { name: 'XPath filter' });
    await filter.fill('//book[@id=2]/title');
    await panel.showsRows(['<title>Emma</title>']);
    await code.panel.getByText('1 match').waitFor();
    await panel.row('Emma').click();
    await code.panel.getByText('/shop/book[2]/title').waitFor();
    await filter.fill('//book[');
    await code.panel.getByText('is not a valid XPath').waitFor();
    await panel.row('Dune').waitFor();
  });

  it('copies the type of a JSON body, or of what its filter selects', async () => {
    await panel.send('GET $BASE/orders');
    await choose('Copy as type', 'TypeScript');
    await panel.hasCopied(
      'export interface Root {\n  orders: Order[];\n}\n\n' +
        'export interface Order {\n  id: number;\n  note: string | null;\n  "x-y"?: boolean;\n}\n',
    );
    await code.panel.getByRole('textbox', { name: 'JSONPath filter' }).fill('$.orders[0].id');
    await panel.showsRows(['1']);
    await choose('Copy as type', 'JSON Schema');
    await panel.hasCopied('{\n  "$schema": "https://json-schema.org/draft/2020-12/schema",\n  "type": "integer"\n}\n');
  });
});
