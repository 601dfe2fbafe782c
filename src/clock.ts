/** Milliseconds on a clock that never jumps. Unlike `performance.now()`, it loads no module on first use. */
export function monotonicNow(): number {
  return process.uptime() * 1000;
}
