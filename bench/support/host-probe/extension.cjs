// Appends a line to REQLINE_PROBE_FILE five times a second, with the worst figures since the line before.
const fs = require('node:fs');

const TICK_MS = 2;
const REPORT_MS = 200;
const SCHEDULER = '/proc/thread-self/schedstat';

/** How long this thread has been ready but without a core, which is the machine's doing. Known on Linux only. */
const waitedMs = fs.existsSync(SCHEDULER) ? () => fs.readFileSync(SCHEDULER, 'latin1').split(' ')[1] / 1e6 : () => 0;

exports.activate = (context) => {
  const output = fs.createWriteStream(process.env.REQLINE_PROBE_FILE, { flags: 'a' });
  let worst = { blockedMs: 0, ownMs: 0 };
  let last = { time: performance.now(), waited: waitedMs() };
  const ticks = setInterval(() => {
    const now = { time: performance.now(), waited: waitedMs() };
    const blockedMs = now.time - last.time - TICK_MS;
    const ownMs = blockedMs - (now.waited - last.waited);
    worst = { blockedMs: Math.max(worst.blockedMs, blockedMs), ownMs: Math.max(worst.ownMs, ownMs) };
    last = now;
  }, TICK_MS);
  const reports = setInterval(() => {
    output.write(`${JSON.stringify({ time: Date.now(), ...worst, bytes: process.memoryUsage.rss() })}\n`);
    worst = { blockedMs: 0, ownMs: 0 };
  }, REPORT_MS);
  context.subscriptions.push({ dispose: () => [ticks, reports].forEach(clearInterval) });
};
