// Indexing and formatting 100 MB of JSON, against doing it with JSON.parse and JSON.stringify.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { root } from '../scripts/project.mjs';
import { jsonChunks } from './support/json-body.mjs';
import { compare, nodeProgram, scratchFolder } from './support/measure.mjs';
import { checkTarget, printResults } from './support/report.mjs';

const BASELINE = 'JSON.stringify(JSON.parse(text), null, 2)';
const folder = scratchFolder();
const [file, theirs, ours] = ['body.json', 'theirs.json', 'ours.json'].map((name) => path.join(folder, name));
await pipeline(jsonChunks(100e6), fs.createWriteStream(file));

// Each is a whole process that reads the file and writes the result.
const parseAndStringify = `
  const [file, target] = process.argv.slice(1);
  const text = fs.readFileSync(file, 'utf8');
  fs.writeFileSync(target, ${BASELINE} + '\\n');`;
const extent = { size: fs.statSync(file).size, state: 'whole' };
const job = { type: 'format', file, extent, layout: 'json', target: ours, preamble: '' };
const startWorker = `
  const [script, job] = process.argv.slice(1);
  new worker_threads.Worker(script, { workerData: JSON.parse(job), execArgv: [] });`;

const results = await compare({
  [BASELINE]: nodeProgram(['-e', parseAndStringify, file, theirs]),
  Reqline: nodeProgram(['-e', startWorker, path.join(root, 'dist', 'view-worker.js'), JSON.stringify(job)]),
});
const digestOf = (name) => createHash('sha256').update(fs.readFileSync(name)).digest('hex');
assert.equal(digestOf(ours), digestOf(theirs), 'The two results differ.');

printResults('Validate, index and format 100 MB of JSON', results);
checkTarget('time', results.Reqline.ms / results[BASELINE].ms, 1);
checkTarget('memory', results.Reqline.peakBytes / results[BASELINE].peakBytes, 0.2);
