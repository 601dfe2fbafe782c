// The installed `reqline run --quiet` against a bare node:http program and httpYac, for 1, 1,000 and 10,000 requests.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { root } from '../scripts/project.mjs';
import { httpyacScript } from './support/httpyac.mjs';
import { installedCommand } from './support/installed.mjs';
import { compare, nodeProgram, scratchFolder } from './support/measure.mjs';
import { checkTarget, printResults } from './support/report.mjs';

const BODY = JSON.stringify({ id: 1, title: 'A small response', tags: ['a', 'b'], text: 'x'.repeat(200) });
const cwd = scratchFolder();
const cliFile = installedCommand();
const httpyac = httpyacScript();
let served = 0;
const server = http.createServer((_, response) => {
  served++;
  response.writeHead(200, { 'Content-Type': 'application/json', 'Content-Length': BODY.length }).end(BODY);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${server.address().port}`;

function contenders(count) {
  const file = path.join(cwd, `${count}.http`);
  const request = (_, index) => `###\nGET ${origin}/items/${index}\nAccept: application/json\n`;
  fs.writeFileSync(file, Array.from({ length: count }, request).join('\n'));
  const sending = (args) => async (round) => {
    served = 0;
    const sample = await nodeProgram(args, { cwd })(round);
    assert.equal(served, count, `${args[0]} did not send every request`);
    return sample;
  };
  return {
    'node:http': sending([path.join(root, 'bench', 'support', 'bare-requests.cjs'), origin, String(count)]),
    reqline: sending([cliFile, 'run', '--quiet', file]),
    httpYac: sending([httpyac, 'send', '--all', '--output', 'none', file]),
  };
}

/** httpYac is so much slower that it gets few rounds, and none at the largest size. */
async function measure(count, rounds, httpyacRounds) {
  const { httpYac, ...quick } = contenders(count);
  const results = {
    ...(await compare(quick, rounds)),
    ...(httpyacRounds && (await compare({ httpYac }, httpyacRounds))),
  };
  printResults(count === 1 ? '1 request' : `${count.toLocaleString('en')} requests in one file`, results);
  return { ms: results.reqline.ms, ratio: results.reqline.ms / results['node:http'].ms };
}

const one = await measure(1, 31, 5);
checkTarget('against a bare script', one.ratio, 1.5);
const thousand = await measure(1000, 21, 1);
checkTarget('against a bare keep-alive loop', thousand.ratio, 2);
const tenThousand = await measure(10_000, 5, 0);
checkTarget('against our time for 1,000', tenThousand.ms / thousand.ms, 11);
server.close();
