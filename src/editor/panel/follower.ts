import type { RunEvent } from '../../run/events';
import type { ExchangeState } from './exchange-state';

/**
 * A request that is answered within this time replaces the last response directly, with no "Sending…" between. It is
 * also the least time that each response of a run stays on screen.
 */
const PACE_MS = 150;

interface Audience {
  /** A response is on its way. */
  prepare(): void;
  /** `isNewRun` is false for the later requests of a run. */
  show(state: ExchangeState, isNewRun: boolean): void;
  update(state: ExchangeState): void;
  /** Nothing was sent after all, so what this one displaced comes back. */
  withdraw(state: ExchangeState): void;
  isAsking(): boolean;
}

interface Held {
  readonly state: ExchangeState;
  readonly release: () => void;
}

const held = (state: ExchangeState): Held => ({ state, release: state.hold() });

/**
 * Chooses what to show from the events of all sends: the latest request of the latest run, or, where that was not
 * sent, the prerequisite that failed.
 */
export class Follower {
  private newestRunId = -Infinity;
  /** Absent when no run is being followed. */
  private run: { readonly id: number; isPrepared?: boolean; shownAt?: number; offered?: ExchangeState } | undefined;
  private next: Held | undefined;
  private failedPrerequisite: Held | undefined;
  private graceTimer: NodeJS.Timeout | undefined;
  private turnTimer: NodeJS.Timeout | undefined;

  constructor(private readonly audience: Audience) {}

  follow(type: RunEvent['type'], state: ExchangeState): void {
    const { attempt } = state;
    if (type === 'start') return this.start(state);
    this.audience.update(state);
    if (!this.follows(state)) return state.wasCalledOff ? this.audience.withdraw(state) : undefined;
    if (type === 'sending' && this.run && !this.run.isPrepared) {
      this.run.isPrepared = true;
      this.audience.prepare();
    } else if (type === 'finish') this.finish(state);
    else if (type === 'response' && !attempt.isPrerequisite) this.offer(state);
  }

  follows({ attempt }: ExchangeState): boolean {
    return attempt.runId === this.run?.id;
  }

  /** Shows nothing more until the next run, as when the user opens another response or closes the panel. */
  stopFollowing(): void {
    clearTimeout(this.graceTimer);
    clearTimeout(this.turnTimer);
    this.next?.release();
    this.failedPrerequisite?.release();
    this.run = this.next = this.failedPrerequisite = undefined;
  }

  private start(state: ExchangeState): void {
    const { attempt } = state;
    if (attempt.runId > this.newestRunId) {
      this.stopFollowing();
      this.newestRunId = attempt.runId;
      this.run = { id: attempt.runId };
    }
    if (this.follows(state) && !attempt.isPrerequisite) this.offerIfSlow(state);
  }

  /** While a prompt is open the last response stays, since the answer may be in it. */
  private offerIfSlow(state: ExchangeState): void {
    clearTimeout(this.graceTimer);
    this.graceTimer = setTimeout(() => {
      if (state.result) return;
      if (this.audience.isAsking()) this.offerIfSlow(state);
      else this.offer(state);
    }, PACE_MS);
  }

  private finish(state: ExchangeState): void {
    const { attempt, result, response, request } = state;
    if (attempt.isPrerequisite) {
      // The first to fail is the cause; those that needed it only follow.
      if (result?.outcome === 'errored' || result?.outcome === 'failed' || (response?.status ?? 0) >= 400) {
        this.failedPrerequisite ??= held(state);
      }
      return;
    }
    const cause = this.failedPrerequisite;
    this.failedPrerequisite = undefined;
    if (state.wasCalledOff) this.withdraw(state);
    else if (cause && !request) {
      cause.state.blocked = result;
      this.offer(cause.state);
    } else if (result?.outcome !== 'skipped' || !this.run?.offered) this.offer(state);
    cause?.release();
  }

  private offer(state: ExchangeState): void {
    const { run } = this;
    if (!run || (run.offered && state.asked.id <= run.offered.asked.id)) return;
    const waiting = this.next;
    run.offered = state;
    this.next = held(state);
    waiting?.release();
    if (waiting) return;
    const wait = (run.shownAt ?? -Infinity) + PACE_MS - performance.now();
    if (wait > 0) this.turnTimer = setTimeout(() => this.showNext(), wait);
    else this.showNext();
  }

  private withdraw(state: ExchangeState): void {
    if (this.next?.state !== state) return this.audience.withdraw(state);
    clearTimeout(this.turnTimer);
    this.next.release();
    this.next = undefined;
  }

  private showNext(): void {
    const { run, next } = this;
    if (!run || !next) return;
    const isNewRun = run.shownAt === undefined;
    run.shownAt = performance.now();
    this.next = undefined;
    this.audience.show(next.state, isNewRun);
    next.release();
  }
}
