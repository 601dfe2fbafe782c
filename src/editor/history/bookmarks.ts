import type * as vscode from 'vscode';

const KEY = 'history.bookmarks';
const FORMAT_VERSION = 1;
/** A pinned tab that is closed before it has been looked at after a reload does not say so. */
const MOST_PINNED = 20;

interface Stored {
  readonly version: number;
  readonly last?: string;
  readonly pinned: readonly string[];
}

/** The entries of the history that the window comes back to after a reload, by their records. */
export class Bookmarks {
  constructor(private readonly state: vscode.Memento) {}

  /** What "Repeat last request" sends. */
  get last(): string | undefined {
    return this.read().last;
  }

  get pinned(): readonly string[] {
    return this.read().pinned;
  }

  setLast(last: string): void {
    void this.state.update(KEY, { ...this.read(), last });
  }

  setPinned(record: string, isPinned: boolean): void {
    const others = this.pinned.filter((other) => other !== record);
    const pinned = isPinned ? [...others, record].slice(-MOST_PINNED) : others;
    void this.state.update(KEY, { ...this.read(), pinned });
  }

  private read(): Stored {
    const stored = this.state.get<Stored>(KEY);
    return stored?.version === FORMAT_VERSION ? stored : { version: FORMAT_VERSION, pinned: [] };
  }
}
