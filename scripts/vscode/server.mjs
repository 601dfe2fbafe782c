// VS Code's server on loopback, behind a connection token, with a profile of its own.
import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from '../project.mjs';
import { installRelease } from './install.mjs';

const HOST = '127.0.0.1';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'extensions.ignoreRecommendations': true,
  'security.workspace.trust.startupPrompt': 'never',
  'remote.autoForwardPorts': false,
  'git.enabled': false,
  'telemetry.telemetryLevel': 'off',
};

export function writeSettings(userData, settings) {
  fs.mkdirSync(path.join(userData, 'User'), { recursive: true });
  const text = JSON.stringify({ ...QUIET_SETTINGS, ...settings }, null, 2);
  fs.writeFileSync(path.join(userData, 'User', 'settings.json'), text);
}

/** Ends the server with the extension hosts and watchers that it started. */
function killTree(child) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
  else process.kill(-child.pid, 'SIGKILL');
}

function listeningPort(child) {
  return new Promise((resolve, reject) => {
    let output = '';
    const read = (chunk) => {
      output = (output + chunk).slice(-4000);
      const port = /listening on (\d+)\s/.exec(output)?.[1];
      if (port) resolve(Number(port));
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.once('error', reject);
    child.once('exit', (code) => reject(new Error(`The VS Code server ended with status ${code}.\n${output}`)));
  });
}

export class CodeServer {
  port = 0;
  #token = randomUUID();
  #child;
  #kill = () => killTree(this.#child);
  // The server has a process group of its own, so a signal that ends this process would leave it running.
  #exit = (signal) => process.exit(128 + os.constants.signals[signal]);

  /** `profile` is the folder for settings, storage and extensions. */
  constructor({ profile, release, workspaceTrust = false, runsTests = false, env = {} }) {
    const { node, main } = installRelease(release);
    this.node = node;
    this.userData = path.join(profile, 'user');
    this.tokenFile = path.join(profile, 'connection-token');
    this.flags = ['--accept-server-license-terms', '--telemetry-level', 'off'];
    if (!workspaceTrust) this.flags.push('--disable-workspace-trust');
    // Newer releases take extensionTestsPath from the address only with this flag. It also suppresses dialogs.
    if (runsTests) this.flags.push('--enable-smoke-test-driver');
    this.args = [main, '--server-data-dir', profile, '--user-data-dir', this.userData];
    this.args.push('--extensions-dir', path.join(profile, 'extensions'));
    // An empty gallery keeps it from contacting a marketplace.
    this.env = { ...process.env, EXTENSIONS_GALLERY: '{}', ...env };
  }

  get pid() {
    return this.#child.pid;
  }

  install(vsixFiles) {
    const installs = vsixFiles.flatMap((file) => ['--install-extension', file]);
    run(this.node, [...this.args, ...installs, '--force'], { env: this.env });
  }

  /** A later start takes the same port, because the browser keeps the editor's state by origin. */
  async start() {
    fs.writeFileSync(this.tokenFile, this.#token, { mode: 0o600 });
    const address = ['--host', HOST, '--port', String(this.port), '--connection-token-file', this.tokenFile];
    this.#child = spawn(this.node, [...this.args, ...address, ...this.flags], {
      env: this.env,
      detached: process.platform !== 'win32',
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    // First, so that it has ended by the time its profile is removed.
    process.prependOnceListener('exit', this.#kill);
    for (const signal of SIGNALS) process.on(signal, this.#exit);
    this.port = await listeningPort(this.#child);
  }

  async stop() {
    process.off('exit', this.#kill);
    for (const signal of SIGNALS) process.off(signal, this.#exit);
    if (!this.#child || this.#child.exitCode !== null || this.#child.signalCode !== null) return;
    const ended = once(this.#child, 'exit');
    this.#kill();
    await ended;
  }

  /** The address of a window on `folder`. `paths` may hold openFile, extensionDevelopmentPath and extensionTestsPath. */
  url(folder, paths = {}) {
    const remote = (file) => `vscode-remote://${HOST}:${this.port}${pathToFileURL(file).pathname}`;
    const payload = Object.entries(paths).flatMap(([key, file]) => (file ? [[key, remote(file)]] : []));
    const query = new URLSearchParams({ tkn: this.#token });
    if (!folder) query.set('ew', 'true');
    else
      query.set(folder.endsWith('.code-workspace') ? 'workspace' : 'folder', decodeURI(pathToFileURL(folder).pathname));
    if (payload.length > 0) query.set('payload', JSON.stringify(payload));
    return `http://${HOST}:${this.port}/?${query}`;
  }
}
