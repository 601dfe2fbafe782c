import type { Attempt, RunEvent } from '../../run/events';
import type { Progress } from '../../transport/exchange';
import { describeProgress, formatDuration } from '../../units';
import { clipped } from './failures';
import { Mask } from '../../prepare/mask';
import type { ReportContext, Reporter } from './reporter';

const REDRAW_MS = 200;
const LONGEST_LABEL = 60;

/** Keeps the terminal's last line up to date with what is in flight. */
export class ProgressLine implements Reporter {
  private readonly inFlight = new Map<Attempt, { readonly since: number; progress?: Progress }>();
  private readonly timer = setInterval(() => this.draw(), REDRAW_MS).unref();
  private finished = 0;

  constructor(private readonly context: ReportContext) {}

  listen(event: RunEvent): void {
    const { attempt } = event;
    if (event.type === 'sending') this.inFlight.set(attempt, { since: Date.now() });
    const flight = this.inFlight.get(attempt);
    if (event.type === 'progress' && flight) flight.progress = event.progress;
    if (event.type === 'finish') {
      this.inFlight.delete(attempt);
      this.finished++;
    }
  }

  end(): void {
    clearInterval(this.timer);
    this.context.terminal.clearStatus();
  }

  private draw(): void {
    const { terminal, flags } = this.context;
    const flights = [...this.inFlight];
    const [attempt, flight] = flights.find(([, { progress }]) => progress) ?? flights[0] ?? [];
    if (!attempt || !flight) return terminal.clearStatus();
    const { name, method, url } = attempt.source;
    const mask = new Mask(attempt, flags.output);
    const pieces = [
      this.finished > 0 && `${this.finished} done`,
      flights.length > 1 && `${flights.length} running`,
      flight.progress ? transferText(flight.progress) : `waiting ${formatDuration(Date.now() - flight.since)}`,
      clipped(mask.text(name ?? `${method} ${mask.url(url)}`), LONGEST_LABEL),
    ];
    terminal.showStatus(pieces.filter(Boolean).join(' · '));
  }
}

function transferText(progress: Progress): string {
  return `${progress.direction === 'upload' ? '↑' : '↓'} ${describeProgress(progress)}`;
}
