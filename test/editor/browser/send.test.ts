import assert from 'node:assert/strict';
import { once } from 'node:events';
import { json, startServer, type TestServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { useWorkbench } from '../support/workbench';

const chord = (key: string) => `ControlOrMeta+Alt+${key}`;

describe('sending with the mouse and the keys', () => {
  let server: TestServer;
  let dropped = 0;
  before(async () => {
    server = await startServer({
      hold: (_, response) => once(response, 'close').then(() => dropped++),
      echo: ({ url }, response) => json(response, JSON.stringify({ url })),
    });
  });
  after(() => server.close());
  const code = useWorkbench(() => ({
    files: {
      'a.http': ['hold', 'echo/first', 'echo/second'].map((path) => `###\nGET ${server.base}/${path}`).join('\n\n'),
    },
  }));
  const shown = (text: string) => code.panel.getByRole('tree', { name: 'Response body' }).getByText(text).waitFor();

  it('shows the response of the clicked lens beside the editor, and its status in the lens', async () => {
    await code.clickLens('Send request', 1);
    await shown('/echo/first');
    await code.lens(/200\sOK/).waitFor();
    assert.deepEqual(server.urls(), ['/echo/first']);
  });

  it('sends unsaved text with Ctrl+Alt+R, and leaves the focus in the editor', async () => {
    await code.page.locator('.view-line', { hasText: 'echo/second' }).click({ position: { x: 10, y: 5 } });
    await code.page.keyboard.press('End');
    await code.page.keyboard.type('-one');
    await code.page.keyboard.press(chord('r'));
    await shown('/echo/second-one');
    await code.page.keyboard.type('-two');
    await code.page.locator('.view-line', { hasText: 'second-one-two' }).waitFor();
    assert.equal(await code.page.locator('.tab', { hasNotText: 'a.http' }).count(), 1);
  });

  it('repeats with Ctrl+Alt+L, wherever the cursor is', async () => {
    await code.page.keyboard.press(process.platform === 'darwin' ? 'Meta+ArrowUp' : 'Control+Home');
    await code.page.keyboard.press(chord('l'));
    await shown('/echo/second-one-two');
  });

  it('offers Cancel while in flight, and cancels by the lens and by Ctrl+Alt+K', async () => {
    for (const cancel of [() => code.page.keyboard.press(chord('k')), () => code.clickLens('Cancel')]) {
      const before = { sent: server.seen.length, dropped };
      await code.page.keyboard.press(chord('r'));
      await code.lens(/Cancel$/).waitFor();
      await eventually(() => assert.equal(server.seen.length, before.sent + 1));
      await cancel();
      await code.lens('cancelled').waitFor();
      await eventually(() => assert.equal(dropped, before.dropped + 1));
    }
  });
});
