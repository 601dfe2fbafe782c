// Jobs at one size and at ten times that size: the time must grow no faster than the job, and the memory hardly at all.
// `node bench/scaling.mjs WORD` runs the jobs whose title has that word.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { cliFile, removeFolder } from '../scripts/project.mjs';
import { compare, nodeProgram, scratchFolder } from './support/measure.mjs';
import { checkTarget, MIB, printResults } from './support/report.mjs';

const MOST_TIME = 11;
const MOST_MEMORY = 2;
const BLOCK = Buffer.alloc(MIB, 'x');

let served = 0;
const server = http.createServer((request, response) => {
  served++;
  const [, kind, count] = request.url.split('/');
  if (kind !== 'mebibytes') return void request.resume().on('end', () => response.end('{"ok":true}'));
  pipeline(Array(Number(count)).fill(BLOCK), response).catch(() => undefined);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${server.address().port}`;

const numbers = (count) => Array.from({ length: count }, (_, index) => index);
const csv = (count, width) =>
  `id,text\n${numbers(count)
    .map((id) => `${id},${'x'.repeat(width)}\n`)
    .join('')}`;
const saves = (name) => (count) => ({
  files: { 'a.http': `# @loop for ${count}\nGET ${origin}/items\n\n${name}\n` },
  flags: ['--quiet'],
  verify: (cwd) => assert.equal(fs.readdirSync(path.join(cwd, 'out')).length, count),
});

/** Each has a title, its smaller size, and what to run at a size. */
const JOBS = [
  [
    'elements of an array variable',
    1000,
    (count) => ({
      files: {
        'http-client.env.json': JSON.stringify({ dev: { ids: numbers(count) } }),
        'a.http': `GET ${origin}/items/{{ids}}\n`,
      },
      flags: ['--quiet', '--env', 'dev'],
    }),
  ],
  [
    'AWS-signed requests with --json',
    500,
    (count) => ({
      files: {
        'a.http': `# @loop for ${count}\nGET ${origin}/items/{{$index}}\nAuthorization: AWS example-id example-key region:eu-west-1 service:s3\n`,
      },
      flags: ['--json'],
    }),
  ],
  ['saves into one folder', 500, saves('>>! out/{{$index}}.json')],
  ['saves under one name, numbered', 500, saves('>> out/item.json')],
  [
    'rows of --data',
    2000,
    (count) => ({
      files: { 'rows.csv': csv(count, 20), 'a.http': `# @name item\nPUT ${origin}/items/{{id}}\n\n{{text}}\n` },
      flags: ['--quiet', '--data', 'rows.csv'],
    }),
  ],
  [
    'rows of a CSV, up to 44 MB, read under a heap of 512 MB until the first one fails',
    300_000,
    (count) => ({
      files: { 'rows.csv': csv(count, 6), 'a.http': `GET ${origin}/items/{{id}}\n\n?? status == 201\n` },
      nodeFlags: ['--max-old-space-size=512'],
      flags: ['--quiet', '--bail', '--data', 'rows.csv'],
      requests: 1,
      status: 1,
    }),
  ],
  [
    'MiB of a piped body, with no temporary folder',
    200,
    (count) => ({
      files: { 'a.http': `GET ${origin}/mebibytes/${count}\n` },
      flags: [],
      env: { TMPDIR: 'missing', TEMP: 'missing' },
      requests: 1,
      outputBytes: count * MIB,
    }),
  ],
];

function contender(size, describe) {
  const { files, flags, nodeFlags = [], env, requests = size, status, outputBytes, verify } = describe(size);
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), text);
  const args = [...nodeFlags, cliFile, 'run', 'a.http', ...flags];
  return async (round) => {
    removeFolder(path.join(cwd, 'out'));
    let bytes = (served = 0);
    const onOutput = (chunk) => (bytes += chunk.length);
    const sample = await nodeProgram(args, { cwd, env: { ...process.env, ...env }, status, onOutput })(round);
    assert.deepEqual([served, bytes], [requests, outputBytes ?? bytes]);
    verify?.(cwd);
    return sample;
  };
}

for (const [title, size, describe] of JOBS.filter(([title]) => title.includes(process.argv[2] ?? ''))) {
  const sizes = [size, size * 10].map((count) => [`${count.toLocaleString('en')}:`, contender(count, describe)]);
  const results = await compare(Object.fromEntries(sizes), 3);
  const [small, large] = Object.values(results);
  printResults(title, results);
  checkTarget('time at ten times the size', large.ms / small.ms, MOST_TIME);
  checkTarget('peak memory at ten times the size', large.peakBytes / small.peakBytes, MOST_MEMORY);
}
server.close();
