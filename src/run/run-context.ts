import type { Header } from '../headers';
import { Ledger } from './ledger';
import type { RunOptions } from './options';
import type { Globals, SessionState } from './state';
import { RateLimit } from './waiting';

/** What all sendings of one send or run share. */
export interface RunContext {
  readonly state: SessionState;
  readonly options: RunOptions;
  readonly ledger: Ledger;
  readonly globals: Globals;
  readonly rateLimit: RateLimit | undefined;
  /** A dry run has passed a script, so later variables may be missing through no mistake. */
  hasSkippedScripts: boolean;
}

export function runContext(state: SessionState, options: RunOptions): RunContext {
  return {
    state,
    options,
    ledger: new Ledger(state, options),
    globals: state.globalsOf(options.environment),
    rateLimit: options.requestsPerSecond ? new RateLimit(options.requestsPerSecond) : undefined,
    hasSkippedScripts: false,
  };
}

/** Those of `client.global.headers`. */
export function scriptHeaders({ headers }: Globals): Header[] {
  return [...headers].map(([name, value]) => ({ name, value }));
}
