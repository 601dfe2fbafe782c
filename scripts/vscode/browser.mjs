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

export function findBrowser() {
  const found = [...NAMES.map(findOnPath), ...usualPlaces()].find((file) => file && fs.existsSync(file));
  if (found) return found;
  const sudo = process.getuid?.() === 0 ? '' : 'sudo ';
  throw new EditorUnavailableError(
    'No Chromium, Chrome or Edge was found to show VS Code in.',
    fs.existsSync('/etc/debian_version')
      ? `${sudo}apt-get update && ${sudo}apt-get install -y chromium`
      : 'npx playwright-core install --with-deps chromium',
  );
}

/** It can reach loopback only. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: findBrowser(),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost'],
  });
}
