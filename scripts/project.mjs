// Where things are, and how scripts run other programs. Nothing here needs node_modules or a POSIX shell.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const windows = process.platform === 'win32';

export const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
export const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
export const vsixFile = path.join(root, 'reqline.vsix');
export const cliFile = path.join(root, 'dist', 'cli.js');

export class ProgramError extends Error {
  name = 'ProgramError';
}

/** A folder for slow downloads, which outlives the checkout. */
export function cacheFolder(name) {
  const usual = { win32: process.env.LOCALAPPDATA, darwin: path.join(os.homedir(), 'Library', 'Caches') };
  const base = process.env.XDG_CACHE_HOME || usual[process.platform] || path.join(os.homedir(), '.cache');
  return path.join(base, 'reqline', name);
}

const temporaryFolders = [];
process.once('exit', () => temporaryFolders.forEach(removeFolder));

/** It goes when the process ends, at the latest. */
export function temporaryFolder(purpose) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `reqline-${purpose}-`)));
  temporaryFolders.push(folder);
  return folder;
}

export function removeFolder(folder) {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}

export function findOnPath(name) {
  const names = windows ? [`${name}.exe`, `${name}.cmd`] : [name];
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.flatMap((folder) => names.map((file) => path.join(folder, file))).find((file) => fs.existsSync(file));
}

/** Runs a program to its end and returns its output. Throws, with that output, unless it succeeds. */
export function run(program, args, options = {}) {
  const settings = { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 26, ...options };
  // Windows starts a .cmd file only through its shell.
  const result = program.endsWith('.cmd')
    ? spawnSync([program, ...args].map((word) => `"${word}"`).join(' '), { ...settings, shell: true })
    : spawnSync(program, args, settings);
  if (result.status === 0) return result.stdout;
  const output = result.error?.message ?? `${result.stdout ?? ''}${result.stderr ?? ''}`;
  throw new ProgramError(`${[path.basename(program), ...args].join(' ')} failed.\n${output}`.trim());
}

export function npm(args, options) {
  return run(findOnPath('npm') ?? 'npm', [...args, '--no-audit', '--no-fund'], options);
}

/** Runs another file of scripts/ in a process of its own. */
export function runScript(name) {
  run(process.execPath, [path.join(root, 'scripts', name)], { stdio: 'inherit' });
}

/** Installs the dependencies on a fresh clone, and when one has been added since. */
export function installDependencies() {
  const { devDependencies } = manifest;
  if (Object.keys(devDependencies).every((name) => fs.existsSync(path.join(root, 'node_modules', name)))) return;
  console.log('Installing dependencies…');
  npm(['ci', '--global=false', '--include=dev', '--ignore-scripts', '--loglevel=error'], { stdio: 'inherit' });
}
