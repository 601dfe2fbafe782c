// 1 GB of JSON on one line in a real VS Code: what receiving, scrolling, folding and searching cost the extension host.
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../scripts/project.mjs';
import { LAST_WORD } from './support/json-body.mjs';
import { scratchFolder } from './support/measure.mjs';
import { untilIndexed, withPanelWindow } from './support/panel-window.mjs';
import { checkTarget, MIB } from './support/report.mjs';

const LONG = { timeout: 180_000 };
const probeFile = path.join(scratchFolder(), 'probe.ndjson');
const options = {
  development: path.join(root, 'bench', 'support', 'host-probe'),
  env: { REQLINE_PROBE_FILE: probeFile },
};

await withPanelWindow([1e3, 1e9], options, async (code) => {
  const { panel, page } = code;
  const tree = panel.getByRole('tree');
  const steps = [];
  async function step(name, work) {
    const start = Date.now();
    await work();
    const ms = Date.now() - start;
    await page.waitForTimeout(500);
    const lines = fs.readFileSync(probeFile, 'utf8').split('\n').slice(0, -1);
    const samples = lines.map((line) => JSON.parse(line)).filter(({ time }) => time >= start);
    if (samples.length === 0) throw new Error('The probe in the extension host has reported nothing.');
    const [blockedMs, ownMs, bytes] = ['blockedMs', 'ownMs', 'bytes'].map((key) =>
      Math.max(...samples.map((sample) => sample[key])),
    );
    const figures = [
      `${ms} ms`,
      `${blockedMs.toFixed(0)} ms`,
      `${ownMs.toFixed(0)} ms`,
      `${(bytes / MIB).toFixed(0)} MiB`,
    ];
    console.log(`  ${name.padEnd(32)}${figures.map((figure) => figure.padStart(16)).join('')}`);
    steps.push({ blockedMs, bytes });
  }
  const find = async (text, tally) => {
    await page.keyboard.press('ControlOrMeta+f');
    await panel.getByRole('textbox', { name: 'Find' }).fill(text);
    await panel.getByText(tally).waitFor(LONG);
  };

  await code.clickLens();
  await untilIndexed(code);
  await page.waitForTimeout(3000);
  console.log(
    `\n${'1 GB of minified JSON'.padEnd(34)}${['time', 'longest block', 'on a free core', 'memory'].map((title) => title.padStart(16)).join('')}`,
  );
  await step('idle', () => page.waitForTimeout(1000));
  await step('receive and index', async () => {
    await code.clickLens('Send request', 1);
    await panel.getByRole('status').getByText('1.0 GB').waitFor(LONG);
    await untilIndexed(code);
  });
  await step('scroll to the end', async () => {
    await tree.press('ControlOrMeta+End');
    await tree.getByText(LAST_WORD).waitFor();
  });
  await step('fold the array', async () => {
    await panel.getByRole('button', { name: 'Fold or unfold all' }).click();
    await tree.getByText(/^[\d,]{9} items$/).waitFor();
  });
  await step('find a word at the end', () => find(LAST_WORD, /^1 of 1$/));
  await step('count a word in every record', () => find('Lyon', /^[\d,]+ of [\d,]{9}$/));

  const [idle, ...busy] = steps;
  checkTarget('memory above idle', (Math.max(...busy.map(({ bytes }) => bytes)) - idle.bytes) / MIB, 300, ' MiB');
  checkTarget('longest block', Math.max(...busy.map(({ blockedMs }) => blockedMs)), 50, ' ms');
});
