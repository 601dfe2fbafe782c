// Activation as "Show Running Extensions" reports it, against the built-in JSON extension in the same window.
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../scripts/project.mjs';
import { Workbench } from '../test/editor/support/workbench.ts';
import { inExtensionHost } from './support/in-extension-host.mjs';
import { median } from './support/measure.mjs';
import { checkTarget, printResults } from './support/report.mjs';

const ROUNDS = 5;
const NAMES = ['JSON Language Features', 'Reqline'];
const text = fs.readFileSync(path.join(root, 'examples', 'basics.http'), 'utf8');

async function activationTimes(code) {
  await code.lens().first().waitFor();
  await code.openFile('data.json');
  await code.runCommand('Developer: Show Running Extensions');
  const times = [];
  for (const name of NAMES) {
    const row = code.page.locator('.runtime-extensions-editor .extension', { hasText: name });
    const label = await row.locator('.activation-time', { hasText: /\dms/ }).innerText();
    times.push(Number(/(\d+)ms/.exec(label)[1]));
  }
  await code.runCommand('View: Close All Editors');
  return times;
}

const code = new Workbench();
const rounds = [];
try {
  await code.start({ files: { 'basics.http': text, 'data.json': '{}' }, viewport: { width: 1400, height: 1400 } });
  for (let round = 0; round < ROUNDS; round++) {
    if (round > 0) await code.restart();
    rounds.push(await activationTimes(code));
  }
} finally {
  await code.close();
}
const [json, reqline] = NAMES.map((_, index) => ({ ms: median(rounds.map((times) => times[index])) }));
printResults('Activation', { 'built-in JSON extension': json, reqline });
checkTarget('against the JSON extension', reqline.ms / json.ms, 1);

const { activated, editing } = await inExtensionHost('loaded-code', { text });
if (activated === 0) throw new Error('The probe saw none of the files that were loaded.');
checkTarget('JavaScript loaded by activation', activated / 1000, 200, ' KB');
console.log(`          with a request file open: ${Math.round(editing / 1000)} KB`);
