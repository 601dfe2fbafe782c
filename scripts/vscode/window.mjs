// A real VS Code in a fresh profile, driven through Playwright.
import { removeFolder, temporaryFolder } from '../project.mjs';
import { launchBrowser } from './browser.mjs';
import { CodeServer, writeSettings } from './server.mjs';

const WAIT_MS = 60_000;
const VIEWPORT = { width: 1400, height: 850 };
const START_MS = 120_000;

/**
 * @typedef {object} WindowOptions
 * @property {string} [folder] The folder or .code-workspace file to open; without it the window is empty.
 * @property {string} [file] A file to open.
 * @property {'oldest' | 'newest'} [release] By default REQLINE_VSCODE, else the oldest.
 * @property {string[]} [extensions] The .vsix files to install.
 * @property {string} [development] VS Code's extensionDevelopmentPath.
 * @property {string} [tests] VS Code's extensionTestsPath.
 * @property {object} [settings] User settings.
 * @property {boolean} [workspaceTrust] Turns Workspace Trust on, so that the folder opens in Restricted Mode.
 * @property {object} [env] More process variables for the extension host.
 * @property {{ width: number, height: number }} [viewport]
 * @property {number} [scale] Device pixels for each CSS pixel.
 */

/** Runs in the page. Secrets outlive a restart only with a key from code-server's own front end, which is not running. */
function supplySecretKey() {
  const { fetch } = globalThis;
  globalThis.fetch = async (resource, init) =>
    resource === '/mint-key' ? new Response(new Uint8Array(32)) : fetch(resource, init);
}

export class CodeWindow {
  /** @type {import('playwright-core').Page} A restart replaces it. */
  page;
  #options;
  #browser;
  #context;

  /** @param {WindowOptions} options */
  constructor(options) {
    this.#options = options;
  }

  async open() {
    const { release, extensions = [], workspaceTrust, tests, env, viewport = VIEWPORT, scale } = this.#options;
    this.profile = temporaryFolder('profile');
    try {
      this.server = new CodeServer({ profile: this.profile, release, workspaceTrust, runsTests: Boolean(tests), env });
      writeSettings(this.server.userData, this.#options.settings);
      if (extensions.length > 0) this.server.install(extensions);
      this.#browser = await launchBrowser();
      const permissions = ['clipboard-read', 'clipboard-write'];
      this.#context = await this.#browser.newContext({ viewport, deviceScaleFactor: scale, permissions });
      this.#context.setDefaultTimeout(WAIT_MS);
      await this.#context.addInitScript(supplySecretKey);
      await this.#load();
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** Closes the window, ends the server and starts both again with the same profile. */
  async restart() {
    // Leaving the page, unlike closing it, lets the workbench store its state and the extensions deactivate.
    await this.page.goto('about:blank');
    await this.page.waitForTimeout(1000);
    await this.page.close();
    await this.server.stop();
    await this.#load();
  }

  async close() {
    await this.#browser?.close();
    await this.server?.stop();
    if (this.profile) removeFolder(this.profile);
  }

  async #load() {
    const { folder, file, development, tests } = this.#options;
    [this.page] = await Promise.all([this.#context.newPage(), this.server.start()]);
    this.page.on('dialog', (dialog) => dialog.accept());
    const paths = { openFile: file, extensionDevelopmentPath: development, extensionTestsPath: tests };
    await this.page.goto(this.server.url(folder, paths), { timeout: START_MS });
    const ready = file ? '.editor-instance .view-lines' : '.monaco-workbench .statusbar';
    await this.page.locator(ready).first().waitFor({ timeout: START_MS });
  }
}
