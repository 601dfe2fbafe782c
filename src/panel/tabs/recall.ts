const MOST_RECALLED = 100;

/** The messages that were sent, as they were typed, to step through as in a shell. */
export class Recall {
  private messages: string[] = [];
  /** How many steps back the box is. At 0 it has the draft. */
  private back = 0;
  private draft = '';

  add(message: string): void {
    this.messages = [...this.messages.filter((other) => other !== message), message].slice(-MOST_RECALLED);
    this.back = 0;
  }

  /** The message before or after the one in the box, or `undefined` if there is none. */
  step(direction: 'earlier' | 'later', shown: string): string | undefined {
    // A recalled message that was changed is the new draft.
    if (this.back === 0 || shown !== this.messages.at(-this.back)) {
      this.back = 0;
      this.draft = shown;
    }
    const back = this.back + (direction === 'earlier' ? 1 : -1);
    if (back < 0 || back > this.messages.length) return undefined;
    this.back = back;
    return back === 0 ? this.draft : this.messages.at(-back);
  }
}
