import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { root, temporaryFolder } from '../../scripts/project.mjs';

/** @typedef {{ ms: number, peakBytes?: number }} Sample */

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** A temporary folder that goes when the benchmark ends. */
export function scratchFolder() {
  return temporaryFolder('bench');
}

/** @returns {Promise<Sample>} */
export async function timeCall(work) {
  const start = performance.now();
  await work();
  return { ms: performance.now() - start };
}

/** Times a program from start to exit. Throws unless it ends with `status`. `onOutput` reads its stdout. */
export function timeProgram(program, args, { status: expected = 0, onOutput, ...options } = {}) {
  return timeCall(async () => {
    // Node reads these certificates as it starts, which would add the same time to every contender and flatter ratios.
    const env = { ...(options.env ?? process.env), NODE_EXTRA_CA_CERTS: undefined };
    const child = spawn(program, args, { stdio: ['ignore', onOutput ? 'pipe' : 'ignore', 'pipe'], ...options, env });
    child.stdout?.on('data', onOutput);
    let errors = '';
    child.stderr?.on('data', (chunk) => (errors = (errors + chunk).slice(-2000)));
    const [status, signal] = await once(child, 'close');
    if (status !== expected) throw new Error(`${program} ${args.join(' ')} ended with ${status ?? signal}.\n${errors}`);
  });
}

/** A contender that runs Node with `args`. Memory is taken in the warm-up, so that its probe costs no measured time. */
export function nodeProgram(args, options = {}) {
  return async ({ warmUp }) => {
    if (!warmUp) return timeProgram(process.execPath, args, options);
    const peakFile = path.join(scratchFolder(), 'peak');
    const probe = ['--require', path.join(root, 'bench', 'support', 'record-peak.cjs')];
    const env = { ...(options.env ?? process.env), REQLINE_PEAK_FILE: peakFile };
    const { ms } = await timeProgram(process.execPath, [...probe, ...args], { ...options, env });
    return { ms, peakBytes: Number(fs.readFileSync(peakFile, 'utf8')) };
  };
}

/**
 * Runs the contenders in turn, round after round, so that a slow moment of the machine falls on all alike.
 * A warm-up round comes first, whose times do not count.
 * @param {Record<string, (round: { warmUp: boolean }) => Promise<Sample>>} contenders
 * @returns {Promise<Record<string, Sample>>} Each one's median time and highest peak.
 */
export async function compare(contenders, rounds = 5) {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, samples: [] }));
  for (let round = 0; round <= rounds; round++) {
    for (const { run, samples } of entries) samples.push(await run({ warmUp: round === 0 }));
  }
  const summary = (samples) => ({
    ms: median(samples.slice(1).map(({ ms }) => ms)),
    peakBytes: Math.max(...samples.map(({ peakBytes = 0 }) => peakBytes)) || undefined,
  });
  return Object.fromEntries(entries.map(({ name, samples }) => [name, summary(samples)]));
}
