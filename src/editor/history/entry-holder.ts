import type { HistoryEntry } from '../../history/entry';

/** What the view's menus pass to a command. */
export interface EntryHolder {
  readonly entry: HistoryEntry;
}
