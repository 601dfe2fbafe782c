// What the rows of the History view pass to a command.
import type { HistoryEntry } from '../../history/entry';
import type { ExchangeState } from '../panel/exchange-state';

export interface EntryHolder {
  readonly entry: HistoryEntry;
}

export interface FlightHolder {
  readonly state: ExchangeState;
}
