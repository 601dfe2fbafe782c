import { monotonicNow } from '../clock';
import type { Progress } from './exchange';

const REPORT_EVERY_MS = 250;
/** The speed is that of the last few seconds. */
const SAMPLES = 12;

/** Reports a transfer a few times a second, also while it stalls, and not at all if it is quick. */
export class ProgressMeter {
  private readonly samples: { readonly time: number; readonly bytes: number }[] = [];
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly direction: Progress['direction'],
    private readonly total: number | undefined,
    private readonly bytesSoFar: () => number,
    private readonly listener: (progress: Progress) => void,
  ) {
    this.samples.push({ time: monotonicNow(), bytes: bytesSoFar() });
    this.timer = setInterval(() => this.report(), REPORT_EVERY_MS).unref();
  }

  /** A transfer that has been reported gets a last report. */
  stop(): void {
    clearInterval(this.timer);
    if (this.samples.length > 1) this.report();
    this.samples.length = 0;
  }

  private report(): void {
    const { direction, total } = this;
    const now = { time: monotonicNow(), bytes: this.bytesSoFar() };
    const first = this.samples[0] ?? now;
    if (this.samples.push(now) > SAMPLES) this.samples.shift();
    const bytesPerSecond = ((now.bytes - first.bytes) * 1000) / (now.time - first.time || 1);
    const isPredictable = total !== undefined && bytesPerSecond > 0;
    const remainingMs = isPredictable ? ((total - now.bytes) * 1000) / bytesPerSecond : undefined;
    this.listener({ direction, bytes: now.bytes, total, bytesPerSecond, remainingMs });
  }
}
