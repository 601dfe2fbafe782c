// Installs the command as users do, from `npm pack` and from a git URL, and runs the examples with it outside the
// checkout. Then checks that `npm start` ends well without a terminal. The git URL gives what is committed.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { loadDemo } from './demo.mjs';
import { manifest, npm, root, run, temporaryFolder } from './project.mjs';

const windows = process.platform === 'win32';
const scratch = temporaryFolder('install');
const { version } = manifest;
const { startDemo, copyExamples } = await loadDemo();

async function check(name, source) {
  const prefix = path.join(scratch, name);
  npm(['install', '--global', '--prefix', prefix, source], { cwd: scratch });
  const command = windows ? path.join(prefix, 'reqline.cmd') : path.join(prefix, 'bin', 'reqline');
  assert.equal(run(command, ['--version'], { cwd: scratch }).trim(), version);
  const demo = await startDemo(0);
  try {
    const cwd = path.join(prefix, 'examples');
    await copyExamples(cwd, demo.port);
    const args = ['run', '.', '--quiet', '--junit', 'report.xml'];
    await promisify(execFile)(windows ? `"${command}"` : command, args, { cwd, shell: windows });
    assert.match(fs.readFileSync(path.join(cwd, 'report.xml'), 'utf8'), /<testcase /);
    assert.match(fs.readFileSync(path.join(cwd, 'downloads', 'books.csv'), 'utf8'), /Frankenstein/);
  } finally {
    demo.close();
  }
  console.log(`The command installed from ${name} runs the examples.`);
}

npm(['pack', '--pack-destination', scratch]);
await check('npm-pack', path.join(scratch, `reqline-${version}.tgz`));
const commit = run('git', ['rev-parse', 'HEAD']).trim();
await check('git', `git+${pathToFileURL(root).href}#${commit}`);
assert.match(npm(['start']), /Frankenstein[^]*--install-extension/);
console.log('npm start prints the responses and how to install the extension.');
