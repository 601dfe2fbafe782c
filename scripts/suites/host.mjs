// Runs test/editor/host/*.test.ts as one mocha suite inside the extension host.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { runTests } from '@vscode/test-electron';
import * as esbuild from 'esbuild';
import { removeFolder, root, temporaryFolder } from '../project.mjs';
import { writeSettings } from '../vscode/server.mjs';
import { CodeWindow } from '../vscode/window.mjs';

const LONGEST_SILENCE_MS = 100_000;

/** out/ is beside dist/, so source that a test imports finds the built workers as usual. */
async function compile(files) {
  const outdir = path.join(root, 'out');
  const entryPoints = [path.join(root, 'test', 'editor', 'host', 'index.ts'), ...files];
  removeFolder(outdir);
  const node = { platform: 'node', target: 'node20', packages: 'external', logLevel: 'warning' };
  await esbuild.build({ ...node, entryPoints, outdir, entryNames: '[name]', bundle: true });
  return entryPoints.map((file) => path.join(outdir, `${path.basename(file, '.ts')}.js`));
}

/** Prints the suite's report as it grows, until the suite has written its counts. */
async function follow({ logFile, countsFile }, hasEnded = () => false) {
  let printed = 0;
  let lastOutput = Date.now();
  for (;;) {
    const ended = hasEnded();
    const finished = fs.existsSync(countsFile);
    const log = fs.readFileSync(logFile);
    if (log.length > printed) lastOutput = Date.now();
    process.stdout.write(log.subarray(printed));
    printed = log.length;
    if (finished) return JSON.parse(fs.readFileSync(countsFile, 'utf8'));
    if (ended || Date.now() - lastOutput > LONGEST_SILENCE_MS)
      throw new Error('The extension host suite did not finish.');
    await sleep(200);
  }
}

async function inDesktop({ desktop, scratch, folder, entry, env, plan }) {
  const userData = path.join(scratch, 'user');
  writeSettings(userData, {});
  let ended = false;
  // Failures come through the counts; a run that ends without counts is caught by follow().
  const running = runTests({
    vscodeExecutablePath: desktop,
    extensionDevelopmentPath: root,
    extensionTestsPath: entry,
    extensionTestsEnv: env,
    launchArgs: [folder, `--user-data-dir=${userData}`, `--extensions-dir=${path.join(scratch, 'extensions')}`],
  })
    .catch((error) => console.log(error.message))
    .finally(() => (ended = true));
  const counts = await follow(plan, () => ended);
  await running;
  return counts;
}

async function inBrowser({ release, folder, entry, env, plan }) {
  const window = new CodeWindow({ release, folder, development: root, tests: entry, env });
  await window.open();
  try {
    return await follow(plan);
  } finally {
    await window.close();
  }
}

/** `desktop` is the executable of desktop VS Code; without it the browser VS Code is used. */
export async function runHostSuite({ files, grep, release, desktop }) {
  const [entry, ...compiled] = await compile(files);
  const scratch = temporaryFolder('host');
  const folder = path.join(scratch, 'workspace');
  const plan = { files: compiled, grep, logFile: path.join(scratch, 'log'), countsFile: path.join(scratch, 'counts') };
  const setup = { release, desktop, scratch, folder, entry, plan, env: { REQLINE_TEST_PLAN: JSON.stringify(plan) } };
  fs.mkdirSync(folder);
  fs.writeFileSync(plan.logFile, '');
  try {
    return await (desktop ? inDesktop(setup) : inBrowser(setup));
  } finally {
    removeFolder(scratch);
  }
}
