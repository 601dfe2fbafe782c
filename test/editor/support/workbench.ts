// For tests that use the installed .vsix as a person does.
import assert from 'node:assert/strict';
import path from 'node:path';
import { removeFolder, root, temporaryFolder, vsixFile } from '../../../scripts/project.mjs';
import { CodeWindow, type WindowOptions } from '../../../scripts/vscode/window.mjs';
import { outlastDoubleClick } from './double-click';
import { eventually } from './eventually';
import { type Files, writeFiles } from './write-files';

const THEMES = {
  light: { name: 'Default Light Modern', label: 'Light Modern', className: 'vs' },
  dark: { name: 'Default Dark Modern', label: 'Dark Modern', className: 'vs-dark' },
  'high-contrast': { name: 'Default High Contrast', label: 'Dark High Contrast', className: 'hc-black' },
};
export const START_MS = 180_000;

export interface WorkbenchOptions extends Omit<WindowOptions, 'folder' | 'file'> {
  /** Written to a temporary workspace. */
  files?: Files;
  /** The file to show; by default the first. */
  open?: string | false;
  /** A .code-workspace file among the files, to open in place of their folder. */
  workspace?: string;
  theme?: keyof typeof THEMES;
}

export class Workbench {
  folder: string;
  window: CodeWindow;

  async start({ files = {}, open = Object.keys(files)[0], theme = 'dark', ...options }: WorkbenchOptions = {}) {
    this.folder = temporaryFolder('workspace');
    this.write(files);
    this.window = new CodeWindow({
      ...options,
      folder: this.path(options.workspace ?? '.'),
      file: open ? this.path(open) : undefined,
      extensions: [vsixFile, ...(options.extensions ?? [])],
      settings: { 'workbench.colorTheme': THEMES[theme].name, 'files.autoSave': 'off', ...options.settings },
    });
    await this.window.open();
  }

  async restart() {
    // The browser workbench stores its state every few seconds; only its own reload waits until that is done.
    const left = this.page.waitForEvent('framenavigated', (frame) => frame === this.page.mainFrame());
    await this.page.keyboard.press('F1');
    await this.quickInput.fill('>Developer: Reload Window');
    await this.page.locator('.quick-input-list .focused', { hasText: 'Reload Window' }).waitFor();
    await this.page.keyboard.press('Enter');
    await left;
    await this.window.restart();
  }

  async close() {
    await this.window?.close();
    if (this.folder) removeFolder(this.folder);
  }

  get page() {
    return this.window.page;
  }

  /** The document inside the visible webview. */
  get panel() {
    return this.page.frameLocator('iframe.webview.ready:visible').first().frameLocator('#active-frame');
  }

  path(name: string) {
    return path.join(this.folder, name);
  }

  write(files: Files) {
    writeFiles(this.folder, files);
  }

  lens(text: string | RegExp = 'Send request') {
    return this.page.locator('.codelens-decoration > :visible', { hasText: text });
  }

  /** `index` counts the visible lenses with that text from the top of the editor. */
  async clickLens(text: string | RegExp = 'Send request', index = 0, clickCount = 1) {
    if (/Send|Run/.test(String(text))) await outlastDoubleClick();
    // While VS Code waits for fresh lenses it draws the last ones as plain text, on which a click does nothing.
    const lenses = this.lens(text).and(this.page.locator('a'));
    const lens = await eventually(async () => {
      await lenses.nth(index).waitFor();
      // The editor adds lenses to the page in any order.
      const tops = await lenses.evaluateAll((links) => links.map((link) => link.getBoundingClientRect().top));
      const order = [...tops.keys()].sort((a, b) => tops[a] - tops[b]);
      assert.ok(index < order.length);
      return lenses.nth(order[index]);
    });
    // Never repeated: a click that times out may have happened.
    await lens.click({ clickCount });
  }

  /** Runs a command by its name in the palette, such as `Reqline: Send request`. */
  async runCommand(name: string) {
    await this.#quickOpen(`>${name}`, name);
  }

  async openFile(name: string) {
    await this.#quickOpen(this.path(name), path.basename(name));
    await this.page.locator('.editor-group-container.active .tab.active', { hasText: path.basename(name) }).waitFor();
  }

  /** Chooses a row of the open quick pick. */
  async pick(text: string | RegExp) {
    await this.#quickRow(text).click();
  }

  #quickRow(text: string | RegExp) {
    return this.page.locator('.quick-input-list .monaco-list-row:visible', { hasText: text }).first();
  }

  /** Answers the open input box or file dialog. */
  async answer(text: string) {
    await this.quickInput.fill(text);
    await this.quickInput.press('Enter');
  }

  get quickInput() {
    return this.page.locator('.quick-input-widget .quick-input-box input');
  }

  notification(text: string | RegExp) {
    return this.page.locator('.notification-list-item', { hasText: text });
  }

  async setTheme(theme: keyof typeof THEMES) {
    await this.runCommand('Preferences: Color Theme');
    await this.page.getByPlaceholder('Select Color Theme').fill(THEMES[theme].label);
    await this.pick(THEMES[theme].label);
    await this.page.locator(`.monaco-workbench.${THEMES[theme].className}`).waitFor();
  }

  /** Tries again, since the list is not refreshed when a command or file appears a moment later. */
  async #quickOpen(typed: string, row: string) {
    let timeout = 2000;
    await eventually(async () => {
      timeout *= 1.5;
      if (await this.quickInput.isVisible()) await this.quickInput.press('Escape', { timeout });
      await this.page.keyboard.press('F1');
      await this.quickInput.fill(typed, { timeout });
      await this.#quickRow(row).click({ trial: true, timeout });
    });
    await this.pick(row);
  }
}

/** One window for the tests of the enclosing `describe`. A failed test leaves a screenshot in .vscode-test/. */
export function useWorkbench(options: WorkbenchOptions | (() => WorkbenchOptions | Promise<WorkbenchOptions>) = {}) {
  const workbench = new Workbench();
  before(async function () {
    this.timeout(START_MS);
    await workbench.start(typeof options === 'function' ? await options() : options);
  });
  afterEach(async function () {
    if (this.currentTest?.state !== 'failed') return;
    const name = this.currentTest.fullTitle().replace(/\W+/g, '-').slice(0, 120);
    await workbench.page.screenshot({ path: path.join(root, '.vscode-test', `${name}.png`) });
  });
  after(() => workbench.close());
  return workbench;
}
