// npm run bench -- [NAME…]: runs every bench/*.mjs, or those named, each in a process of its own.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installDependencies, root, runScript } from '../scripts/project.mjs';

const folder = path.join(root, 'bench');
const available = fs
  .readdirSync(folder)
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => path.basename(file, '.mjs'));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : available;
const unknown = chosen.find((name) => !available.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${available.join(', ')}.`);
  process.exit(2);
}

installDependencies();
runScript('package.mjs');
const memory = `${Math.round(os.totalmem() / 2 ** 30)} GiB`;
console.log(
  `${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, ${memory}, ${os.type()}, Node ${process.version}`,
);

const failed = chosen.filter((name) => {
  console.log(`\n== ${name} ==`);
  const args = ['--import', 'tsx', '--expose-gc', path.join(folder, `${name}.mjs`)];
  return spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status !== 0;
});
console.log(
  failed.length === 0 ? '\nEvery target holds.' : `\nMissed a target or did not finish: ${failed.join(', ')}.`,
);
process.exitCode = failed.length === 0 ? 0 : 1;
