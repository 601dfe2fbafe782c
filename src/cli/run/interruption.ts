import { setMaxListeners } from 'node:events';
import { ExitStatus } from '../exit-status';

/** As a shell reports them: 128 and the signal's number. */
const STATUSES = { SIGINT: ExitStatus.cancelled, SIGTERM: 143, SIGHUP: 129 };

/** A launcher such as npx passes on the Ctrl+C that the terminal has already delivered. */
const ECHO_MS = 500;

/** The first signal cancels the run, which then still writes its reports. Another ends the process at once. */
export class Interruption {
  /** Set once a signal has come. */
  status: number | undefined;
  private readonly controller = new AbortController();
  private firstAt = 0;

  constructor() {
    // Each request in flight listens to the signal.
    setMaxListeners(0, this.signal);
    for (const [name, status] of Object.entries(STATUSES)) process.on(name, () => this.interrupt(status));
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  cancel(): void {
    this.controller.abort();
  }

  private interrupt(status: number): void {
    if (this.status !== undefined) {
      if (Date.now() - this.firstAt > ECHO_MS) process.exit(status);
      return;
    }
    this.status = status;
    this.firstAt = Date.now();
    this.cancel();
  }
}
