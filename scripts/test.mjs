// npm test -- [FILE or FOLDER…] [--grep PATTERN] [--vscode oldest|newest|both]
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { installDependencies, root, runScript } from './project.mjs';
import { runMocha } from './suites/mocha.mjs';
import { defaultRelease, EditorUnavailableError, installRelease, RELEASES } from './vscode/install.mjs';

const BROWSER_TEST_MS = 180_000;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { grep: { type: 'string' }, vscode: { type: 'string', default: defaultRelease() } },
});
const { grep } = values;
const total = { passed: 0, failed: 0, skipped: 0 };
const notRun = new Set();

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function testFiles(target) {
  if (!fs.existsSync(target)) refuse(`There is no file or folder ${target}.`);
  if (!fs.statSync(target).isDirectory()) return [path.resolve(target)];
  const names = fs.readdirSync(target, { recursive: true }).filter((name) => name.endsWith('.test.ts'));
  return names.sort().map((name) => path.resolve(target, name));
}

/** A suite that breaks down counts as one failure, and the others still run. */
async function runSuite(title, files, run) {
  if (files.length === 0) return;
  console.log(`\n${title}`);
  try {
    const counts = await run(files);
    for (const key of Object.keys(total)) total[key] += counts[key];
  } catch (error) {
    const unavailable = error instanceof EditorUnavailableError;
    if (unavailable) notRun.add(error.message);
    console.error(unavailable ? 'Not run.' : error);
    if (!unavailable || process.env.CI) total.failed += 1;
  }
}

/** Throws EditorUnavailableError unless the browser VS Code can start. */
async function requireBrowserEditor(release) {
  const { launchBrowser } = await import('./vscode/browser.mjs');
  await (await launchBrowser()).close();
  installRelease(release);
}

async function runInHost(files, release) {
  const { findDesktop } = await import('./vscode/desktop.mjs');
  const { runHostSuite } = await import('./suites/host.mjs');
  const desktop = await findDesktop(release);
  if (!desktop) await requireBrowserEditor(release);
  return runHostSuite({ files, grep, release, desktop });
}

async function runInBrowser(files, release) {
  await requireBrowserEditor(release);
  const flags = ['--timeout', String(BROWSER_TEST_MS), '--slow', '5000'];
  return runMocha({ files, grep, style: 'spec', flags, env: { REQLINE_VSCODE: release } });
}

const releases = values.vscode === 'both' ? Object.keys(RELEASES) : [values.vscode];
if (!RELEASES[releases[0]]) refuse('--vscode takes oldest, newest or both.');
const files = (positionals.length > 0 ? positionals : [path.join(root, 'test')]).flatMap(testFiles);
if (files.length === 0) refuse('No test files were found.');
const within = (folder) => files.filter((file) => file.startsWith(path.join(root, 'test', 'editor', folder, path.sep)));
const [host, browser] = [within('host'), within('browser')];
const plain = files.filter((file) => !host.includes(file) && !browser.includes(file));

installDependencies();
runScript(browser.length > 0 ? 'package.mjs' : 'build.mjs');
await runSuite('Engine, command and grammar', plain, () => runMocha({ files: plain, grep, style: 'dot' }));
for (const release of releases) {
  const editor = `VS Code ${RELEASES[release].vscode}`;
  await runSuite(`Inside the extension host of ${editor}`, host, (files) => runInHost(files, release));
  await runSuite(`Through the window of ${editor}`, browser, (files) => runInBrowser(files, release));
}

for (const reason of notRun) console.log(`\nEditor tests were not run. ${reason}`);
console.log(`\n${total.passed} passed, ${total.failed} failed${total.skipped > 0 ? `, ${total.skipped} skipped` : ''}`);
process.exitCode = total.failed > 0 ? 1 : 0;
