import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import type { ServerResponse } from 'node:http';
import path from 'node:path';
import { eventually } from '../support/eventually';
import { answerWith, usePanel } from './panel-support';

const BYTES = Buffer.from(Array.from({ length: 70_000 }, (_, index) => index % 256));
const JSON_TEXT = '{ "price":1.10,\r\n"name":"\\u00e9" }';

describe('saving a response', () => {
  let download: ServerResponse;
  const panel = usePanel(
    {
      report: answerWith('application/pdf', BYTES, { 'Content-Disposition': 'attachment; filename="../../q3.pdf"' }),
      prices: answerWith('application/json', JSON_TEXT),
      slow: (_, response) =>
        (download = response.writeHead(200, { 'Content-Length': 100_000 })).write('x'.repeat(2000)),
    },
    { 'kept.txt': 'as it was' },
  );
  const { code, button } = panel;
  const suggests = (name: string) =>
    eventually(async () => assert.equal(path.basename(await code.quickInput.inputValue()), name));
  const contentOf = (name: string) => eventually(() => fs.readFileSync(code.path(name)));

  it('saves the exact bytes from the panel, under the sanitised name that the server gave', async () => {
    await panel.send('GET $BASE/report');
    await panel.row('00 01 02 03').waitFor();
    await button('Save response body').click();
    await suggests('q3.pdf');
    await code.quickInput.press('Enter');
    assert.deepEqual(await contentOf('q3.pdf'), BYTES);
  });

  it('saves the body unformatted, and the full response, from the palette', async () => {
    await panel.send('GET $BASE/prices');
    await panel.row('1.10').waitFor();
    await code.runCommand('Reqline: Save response body');
    await suggests('prices.json');
    await code.quickInput.press('Enter');
    assert.equal(String(await contentOf('prices.json')), JSON_TEXT);

    await code.runCommand('Reqline: Save full response');
    await suggests('prices.response.txt');
    await code.quickInput.press('Enter');
    const [head, body] = String(await contentOf('prices.response.txt')).split('\r\n\r\n');
    assert.match(head, /^HTTP\/1\.1 200 OK\r\nContent-Type: application\/json\r\n/);
    assert.equal(body, JSON_TEXT);
  });

  it('leaves an existing file as it was when the save fails', async () => {
    await panel.send('POST $BASE/slow');
    await panel.row('xxxx').waitFor();
    const before = fs.readdirSync(code.folder);
    await button('Save response body').click();
    await suggests('slow');
    await code.answer(code.path('kept.txt'));
    await code.page.getByText('already exists').first().waitFor();
    await code.quickInput.press('Enter');
    await code.notification('Saving the response').waitFor();
    download.destroy();
    await code.notification('nothing was saved').waitFor();
    assert.equal(String(await contentOf('kept.txt')), 'as it was');
    assert.deepEqual(fs.readdirSync(code.folder), before);
  });

  it('shows where a download went, and its SHA-256', async () => {
    await panel.send('GET $BASE/report\n\n>> copy.pdf');
    const note = code.panel.getByRole('note').filter({ hasText: 'copy.pdf' });
    await note.getByText(createHash('sha256').update(BYTES).digest('hex')).waitFor();
  });
});
