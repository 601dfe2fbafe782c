export const MIB = 2 ** 20;

const number = (value, digits) => value.toLocaleString('en', { maximumFractionDigits: digits });

/** Prints median times, peak memory, and each time as a multiple of the first. */
export function printResults(title, results) {
  const rows = Object.entries(results);
  const width = Math.max(...rows.map(([name]) => name.length));
  console.log(`\n${title}`);
  for (const [name, { ms, peakBytes }] of rows) {
    const time = `${number(ms, ms < 100 ? 1 : 0)} ms`;
    const ratio = `${(ms / rows[0][1].ms).toFixed(2)}x`;
    const memory = peakBytes ? `${number(peakBytes / MIB, 0)} MiB` : '';
    console.log(`  ${name.padEnd(width)}${time.padStart(12)}${ratio.padStart(10)}${memory.padStart(12)}`.trimEnd());
  }
}

/** Prints whether `value` is at most `limit`. A miss fails the benchmark. */
export function checkTarget(what, value, limit, unit = 'x') {
  const holds = value <= limit;
  console.log(
    `  ${holds ? 'holds ' : 'MISSED'}  ${what}: ${number(value, 2)}${unit} (at most ${number(limit, 2)}${unit})`,
  );
  if (!holds) process.exitCode = 1;
}
