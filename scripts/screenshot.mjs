// node scripts/screenshot.mjs: takes media/screenshot.png, for the README, in a real VS Code.
import path from 'node:path';
import { loadDemo } from './demo.mjs';
import { root, runScript, vsixFile } from './project.mjs';
import { CodeWindow } from './vscode/window.mjs';

runScript('package.mjs');
const { startDemo, USUAL_PORT } = await loadDemo();
const demo = await startDemo(USUAL_PORT);
const folder = path.join(root, 'examples');
const window = new CodeWindow({
  release: 'newest',
  folder,
  file: path.join(folder, 'basics.http'),
  extensions: [vsixFile],
  viewport: { width: 1200, height: 680 },
  scale: 1.5,
  settings: {
    'workbench.colorTheme': 'Dark Modern',
    'breadcrumbs.enabled': false,
    'editor.minimap.enabled': false,
    'editor.links': false,
    'editor.scrollbar.horizontal': 'hidden',
    'editor.occurrencesHighlight': 'off',
  },
});
try {
  await window.open();
  const { page } = window;
  const panel = page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  await page.locator('.codelens-decoration a', { hasText: 'Send request' }).first().waitFor();
  await page.keyboard.press('ControlOrMeta+b');
  await page.locator('.view-line', { hasText: /^GET/ }).first().click();
  await page.keyboard.press('ControlOrMeta+Alt+r');
  await panel.getByText('Frankenstein').first().waitFor();
  // Once more, so that the time shown is not that of loading the engine.
  await page.waitForTimeout(3000);
  await page.keyboard.press('ControlOrMeta+Alt+l');
  await page.mouse.move(0, 0);
  await page.waitForTimeout(3000);
  await page.screenshot({ path: path.join(root, 'media', 'screenshot.png') });
} finally {
  await window.close();
  demo.close();
}
