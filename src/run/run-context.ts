import type { Header } from '../headers';
import { Ledger } from './ledger';
import type { SignIn } from './lineage';
import type { RunOptions } from './options';
import type { Globals, SessionState } from './state';
import { RateLimit } from './waiting';

/** What all sendings of one send or run share. */
export interface RunContext {
  readonly state: SessionState;
  readonly options: RunOptions;
  readonly ledger: Ledger;
  readonly globals: Globals;
  /** For each of the globals, the named request of this run that set it last. */
  readonly setters: Map<string, SignIn>;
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
    setters: new Map(),
    rateLimit: options.requestsPerSecond ? new RateLimit(options.requestsPerSecond) : undefined,
    hasSkippedScripts: false,
  };
}

/** Those of `client.global.headers`. */
export function scriptHeaders({ headers }: Globals): Header[] {
  return [...headers].map(([name, value]) => ({ name, value }));
}
