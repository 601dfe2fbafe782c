// Appends a line to REQLINE_PROBE_FILE five times a second, with the worst figures since the line before.
const fs = require('node:fs');

const TICK_MS = 2;
const REPORT_MS = 200;

exports.activate = (context) => {
  const output = fs.createWriteStream(process.env.REQLINE_PROBE_FILE, { flags: 'a' });
  let blockedMs = 0;
  let last = performance.now();
  const ticks = setInterval(() => {
    blockedMs = Math.max(blockedMs, performance.now() - last - TICK_MS);
    last = performance.now();
  }, TICK_MS);
  const reports = setInterval(() => {
    output.write(`${JSON.stringify({ time: Date.now(), blockedMs, bytes: process.memoryUsage.rss() })}\n`);
    blockedMs = 0;
  }, REPORT_MS);
  context.subscriptions.push({ dispose: () => [ticks, reports].forEach(clearInterval) });
};
