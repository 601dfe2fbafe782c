import type { RunEvent } from '../run/events';

/** The usual setting of Windows and macOS. */
const DOUBLE_CLICK_MS = 500;
const LONGEST_START_MS = 3000;

/** Tells the second click of a double click, which VS Code passes on as a click of its own. */
export class DoubleClicks {
  private last: { readonly target: string; readonly at: number; until: number; isStarting: boolean } | undefined;

  constructor(private readonly now: () => number = () => performance.now()) {}

  isSecond(target: string): boolean {
    const { last } = this;
    const now = this.now();
    if (last?.target === target && now < (last.isStarting ? last.at + LONGEST_START_MS : last.until)) return true;
    this.last = { target, at: now, until: now + DOUBLE_CLICK_MS, isStarting: true };
    return false;
  }

  /** After an edit, the same click sends something else. */
  forget(): void {
    this.last = undefined;
  }

  note(type: RunEvent['type']): void {
    const { last } = this;
    if (!last?.isStarting || (type !== 'sending' && type !== 'finish')) return;
    last.isStarting = false;
    // Loading the engine and opening the panel can keep the second click waiting, so the time counts from here.
    if (type === 'sending') last.until = this.now() + DOUBLE_CLICK_MS;
  }
}
