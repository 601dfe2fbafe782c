// The headless browser that is the window of VS Code's server.
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { findOnPath } from '../project.mjs';
import { EditorUnavailableError } from './install.mjs';

const NAMES = ['chromium', 'google-chrome', 'chromium-browser', 'microsoft-edge'];

function usualPlaces() {
  const programs = [process.env.ProgramFiles, process.env['ProgramFiles(x86)']].filter(Boolean);
  return [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ...programs.map((folder) => path.join(folder, 'Google', 'Chrome', 'Application', 'chrome.exe')),
    ...programs.map((folder) => path.join(folder, 'Microsoft', 'Edge', 'Application', 'msedge.exe')),
    chromium.executablePath(),
  ];
}

function unavailable(reason) {
  const sudo = process.getuid?.() === 0 ? '' : 'sudo ';
  // Ubuntu's chromium package is only a stub for a snap.
  const isDebian = fs.existsSync('/etc/os-release') && /^ID=debian$/m.test(fs.readFileSync('/etc/os-release', 'utf8'));
  const fromDebian = `${sudo}apt-get update && ${sudo}apt-get install -y chromium`;
  return new EditorUnavailableError(reason, isDebian ? fromDebian : 'npx playwright-core install --with-deps chromium');
}

/** The first browser that starts. It can reach loopback only. */
export async function launchBrowser() {
  // Where there is no graphics card, emulating one costs more than the editor itself.
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost', '--disable-gpu'];
  const installed = [...NAMES.map(findOnPath), ...usualPlaces()].filter((file) => file && fs.existsSync(file));
  let reason = 'No Chromium, Chrome or Edge was found to show VS Code in.';
  for (const executablePath of installed) {
    try {
      return await chromium.launch({ executablePath, args });
    } catch (error) {
      reason = `${executablePath} did not start: ${error.message.split('\n')[0]}`;
    }
  }
  throw unavailable(reason);
}
