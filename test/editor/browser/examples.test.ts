import assert from 'node:assert/strict';
import { type Demo, startDemoOnFreePort } from '../../../src/demo/server';
import { eventually } from '../support/eventually';
import { useWorkbench } from '../support/workbench';

describe('"Try the examples", in Restricted Mode and with the usual port taken', () => {
  let other: Demo;
  before(async () => (other = await startDemoOnFreePort()));
  after(() => other.close());
  const code = useWorkbench({ workspaceTrust: true });
  const line = (text: string | RegExp) => code.page.locator('.view-line', { hasText: text });
  const shown = (text: string) => code.panel.getByRole('tree', { name: 'Response body' }).getByText(text).waitFor();

  it('shows a first response from an API of its own', async () => {
    await code.runCommand('Reqline: Try the examples');
    await shown('Frankenstein');
    assert.doesNotMatch(await line('@host').innerText(), new RegExp(`:${other.port}`));
  });

  it("keeps the user's edits, and serves an example that is still open after a restart", async () => {
    await line(/books$/)
      .first()
      .click({ position: { x: 10, y: 5 } });
    await code.page.keyboard.press('End');
    await code.page.keyboard.type('?tag=sea');
    await code.page.keyboard.press('ControlOrMeta+s');
    await eventually(async () => assert.equal(await code.page.locator('.tab.dirty').count(), 0));
    await code.restart();
    await code.clickLens('Send request', 1);
    await shown('Dracula');
    await code.runCommand('Reqline: Try the examples');
    await shown('Moby-Dick');
    assert.equal(await line('?tag=sea').count(), 1);
  });
});
