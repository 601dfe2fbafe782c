// From a click on "Send request" to the frame that shows the first rows, in a real VS Code.
import { compare } from './support/measure.mjs';
import { untilIndexed, withPanelWindow } from './support/panel-window.mjs';
import { checkTarget, printResults } from './support/report.mjs';

const SIZES = { '1 KB': 1e3, '1 MB': 1e6, '100 MB': 100e6 };
const ROUNDS = 11;
const SETTLE_MS = 700;

/** Runs in the workbench. */
function recordClicks() {
  globalThis.addEventListener('mouseup', () => (globalThis.clickedAt = Date.now()), true);
}

/** Runs in the webview. The page times itself, since asking it from outside would take longer than the work. */
function watchFor(body, text) {
  globalThis.shownAt = new Promise((resolve) => {
    const observer = new globalThis.MutationObserver(() => {
      if (!body.querySelector('[role=tree]')?.textContent.includes(text)) return;
      observer.disconnect();
      globalThis.requestAnimationFrame(() => resolve(Date.now()));
    });
    observer.observe(body, { subtree: true, childList: true, characterData: true });
  });
}

await withPanelWindow(Object.values(SIZES), {}, async (code, firstId) => {
  await code.clickLens();
  await untilIndexed(code);
  await code.page.evaluate(recordClicks);
  const page = code.panel.locator('body');

  const firstScreenOf = (index) => async () => {
    await page.evaluate(watchFor, `{"items": [{"id": ${firstId()},`);
    await code.clickLens('Send request', index);
    const ms = (await page.evaluate(() => globalThis.shownAt)) - (await code.page.evaluate(() => globalThis.clickedAt));
    await untilIndexed(code);
    await code.page.waitForTimeout(SETTLE_MS);
    return { ms };
  };
  const results = await compare(
    Object.fromEntries(Object.keys(SIZES).map((name, index) => [name, firstScreenOf(index)])),
    ROUNDS,
  );

  printResults('Click to first screen of JSON', results);
  checkTarget('1 MB', results['1 MB'].ms / results['1 KB'].ms, 1.3);
  checkTarget('100 MB', results['100 MB'].ms / results['1 KB'].ms, 2);
});
