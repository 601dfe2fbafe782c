import assert from 'node:assert/strict';
import fs from 'node:fs';
import { eventually } from '../support/eventually';
import { usePanel } from './panel-support';

describe('a request that is not as it was meant', () => {
  const panel = usePanel({
    events: (_, response) => response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('data: 1\n\n'),
  });
  const { code } = panel;
  const line = (text: string | RegExp) => code.page.locator('.view-line', { hasText: text });

  it('shows its warnings above the response, each with a link to its line', async () => {
    await panel.send('@book = {\n  "id": 1\n}\n\n# @ratelimit 5\nPOST $BASE/\n\n{"book": {{book}}}');
    const warnings = code.panel.locator('.banner-warning');
    await warnings.filter({ hasText: /@ratelimit is not supported.*\.http:5/ }).waitFor();
    await warnings.filter({ hasText: /without a Content-Type.*\.http:8/ }).waitFor();
    assert.deepEqual(JSON.parse(String(panel.server().last().body)), { book: { id: 1 } });
    await warnings.first().getByRole('button').click();
    await code.page.locator('.statusbar').getByText(/Ln 5,/).waitFor();
  });

  it('shows them while a stream is still running', async () => {
    await panel.send('# @ratelimit 7\nGET $BASE/events');
    await panel.row('data: 1').waitFor();
    await code.panel.locator('.banner-warning', { hasText: /@ratelimit is not supported.*\.http:1/ }).waitFor();
    await code.page.keyboard.press('ControlOrMeta+Alt+K');
  });

  it('is sent whole once the quick fix has moved its cut body to a file', async () => {
    const body = 'Intro\n\n### Chapter\n\nMore text';
    await panel.send(`PUT $BASE/book\nContent-Type: text/markdown\n\n${body}`);
    await line('Chapter').click();
    await eventually(async () => {
      await code.page.keyboard.press('ControlOrMeta+.');
      await code.page.locator('.action-widget').getByText('Move the whole body').waitFor({ timeout: 3000 });
    });
    await code.page.keyboard.press('Enter');
    await eventually(() => assert.equal(fs.readFileSync(code.path('body.md'), 'utf8'), body));
    await code.page.keyboard.press('ControlOrMeta+Alt+R');
    await eventually(() => assert.equal(String(panel.server().last().body), body));
  });
});
