// Preloaded into a measured Node program, to learn its peak resident memory on any system.
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => {
    require('node:fs').writeFileSync(process.env.REQLINE_PEAK_FILE, String(process.resourceUsage().maxRSS * 1024));
  });
}
