// Builds and packs reqline.vsix. .vscodeignore lists what goes in.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { installDependencies, manifest, root, run, runScript, vsixFile } from './project.mjs';

const MAX_BYTES = 2_000_000;

installDependencies();
runScript('build.mjs');
const vsce = createRequire(import.meta.url).resolve('@vscode/vsce/vsce');
const flags = ['--no-dependencies'];
// vsce points the README's links and screenshot at the repository, so it can do that only once there is one.
if (!manifest.repository) flags.push('--allow-missing-repository', '--no-rewrite-relative-links');
run(process.execPath, [vsce, 'package', ...flags, '--out', vsixFile], { cwd: root });

const { size } = fs.statSync(vsixFile);
if (size >= MAX_BYTES) {
  fs.rmSync(vsixFile);
  console.error(`reqline.vsix would be ${size} bytes; it must stay under ${MAX_BYTES}.`);
  process.exit(1);
}
console.log(`Packed reqline.vsix (${Math.round(size / 1000)} kB).`);
