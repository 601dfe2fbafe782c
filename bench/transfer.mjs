// 1 GiB to a file against `curl -o` plus `sync`, and the memory that 5 GB down and up take.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { cliFile, root } from '../scripts/project.mjs';
import { compare, nodeProgram, scratchFolder, timeCall, timeProgram } from './support/measure.mjs';
import { checkTarget, MIB, printResults } from './support/report.mjs';

const GIB = 2 ** 30;
const LARGE = 5e9;
const cwd = scratchFolder();
const file = path.join(cwd, 'body.bin');
const server = spawn(process.execPath, [path.join(root, 'bench', 'support', 'bulk-server.cjs')]);
process.once('exit', () => server.kill());
const origin = `http://127.0.0.1:${Number((await once(server.stdout, 'data'))[0])}`;

function reqline(request) {
  return (round) => {
    fs.writeFileSync(path.join(cwd, 'bench.http'), request);
    return nodeProgram([cliFile, 'run', '--quiet', '--fail', 'bench.http'], { cwd })(round);
  };
}

/** What `sync FILE` does, on any system. */
function flush(name) {
  const descriptor = fs.openSync(name, 'r+');
  fs.fsyncSync(descriptor);
  fs.closeSync(descriptor);
}

const curl = () =>
  timeCall(async () => {
    await timeProgram('curl', ['--silent', '--fail', '--noproxy', '*', '-o', file, `${origin}/${GIB}`]);
    flush(file);
  });

const saving = (size, contender) => async (round) => {
  fs.rmSync(file, { force: true });
  const sample = await contender(round);
  assert.equal(fs.statSync(file).size, size);
  return sample;
};
const download = (size) => saving(size, reqline(`GET ${origin}/${size}\n\n>>! body.bin\n`));

const results = await compare({ 'curl -o, then sync': saving(GIB, curl), reqline: download(GIB) });
printResults('1 GiB to a file', results);
checkTarget('against curl', results.reqline.ms / results['curl -o, then sync'].ms, 1.25);
checkTarget('peak memory', results.reqline.peakBytes / MIB, 150, ' MiB');

const multipart = [
  'Content-Type: multipart/form-data; boundary=B',
  '',
  '--B',
  'Content-Disposition: form-data; name="file"; filename="body.bin"',
  '',
  '< body.bin',
  '--B--',
].join('\n');
// One run each, of the kind that takes the memory. The uploads send the file that the download leaves.
const large = {
  down: await download(LARGE)({ warmUp: true }),
  up: await reqline(`PUT ${origin}/${LARGE}\n\n< body.bin\n`)({ warmUp: true }),
  'up, as multipart': await reqline(`POST ${origin}/${LARGE}\n${multipart}\n`)({ warmUp: true }),
};
printResults('5 GB', large);
for (const [name, { peakBytes }] of Object.entries(large))
  checkTarget(`peak memory ${name}`, peakBytes / MIB, 150, ' MiB');
server.kill();
