// Runs test files with mocha in a process of their own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { removeFolder, root, temporaryFolder } from '../project.mjs';

const LONGEST_LINGER_MS = 30_000;
const require = createRequire(import.meta.url);

/** Waits for mocha to end. It is not told to exit, so that a socket or timer that a test leaves open is noticed. */
async function exitStatus(child, countsFile) {
  const watch = setInterval(() => {
    const finishedAt = fs.statSync(countsFile, { throwIfNoEntry: false })?.mtimeMs;
    if (finishedAt && Date.now() - finishedAt > LONGEST_LINGER_MS) child.kill('SIGINT');
  }, 1000);
  const [status, signal] = await once(child, 'exit').finally(() => clearInterval(watch));
  if (child.killed) throw new Error('The tests finished, but one left something open that kept the process alive.');
  return status ?? signal;
}

export async function runMocha({ files, grep, style, flags = [], env }) {
  const scratch = temporaryFolder('counts');
  const countsFile = path.join(scratch, 'counts');
  const args = [require.resolve('mocha/bin/mocha.js'), ...files.map((file) => path.relative(root, file)), ...flags];
  args.push('--reporter', require.resolve('./counting-reporter.cjs'));
  args.push('--reporter-option', `style=${style}`, '--reporter-option', `countsFile=${countsFile}`);
  if (grep) args.push('--grep', grep);
  try {
    const child = spawn(process.execPath, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } });
    const status = await exitStatus(child, countsFile);
    const counts = fs.existsSync(countsFile) ? JSON.parse(fs.readFileSync(countsFile, 'utf8')) : undefined;
    if (!counts || (status !== 0 && counts.failed === 0)) throw new Error(`mocha ended with status ${status}.`);
    return counts;
  } finally {
    removeFolder(scratch);
  }
}
