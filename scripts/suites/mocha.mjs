// Runs test files with mocha in a process of their own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { removeFolder, root, temporaryFolder } from '../project.mjs';

const require = createRequire(import.meta.url);

export async function runMocha({ files, grep, style, flags = [], env }) {
  const scratch = temporaryFolder('counts');
  const countsFile = path.join(scratch, 'counts');
  const args = [require.resolve('mocha/bin/mocha.js'), ...files.map((file) => path.relative(root, file)), ...flags];
  args.push('--reporter', require.resolve('./counting-reporter.cjs'));
  args.push('--reporter-option', `style=${style}`, '--reporter-option', `countsFile=${countsFile}`);
  if (grep) args.push('--grep', grep);
  try {
    const child = spawn(process.execPath, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } });
    const [status] = await once(child, 'exit');
    const counts = fs.existsSync(countsFile) ? JSON.parse(fs.readFileSync(countsFile, 'utf8')) : undefined;
    if (!counts || (status !== 0 && counts.failed === 0)) throw new Error(`mocha ended with status ${status}.`);
    return counts;
  } finally {
    removeFolder(scratch);
  }
}
