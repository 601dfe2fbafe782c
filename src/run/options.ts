import type { SaveTarget } from '../prepare/request';
import type { GivenValue } from '../prepare/variables/context';
import type { HttpDocument, RequestNode, RunNode } from '../syntax/tree';
import type { TransferOptions } from '../transfer/options';
import type { Outcome, RequestResult, RunListener } from './events';

export interface RunTarget {
  readonly file: string;
  /** The host's own parse of the file; without it the file is read. */
  readonly document?: HttpDocument;
  /** Chooses the requests to send; without it all are sent, and the file's `run` lines are followed. */
  readonly select?: (request: RequestNode, document: HttpDocument) => boolean;
  /** Stand above the file's variables as those of a `run` line do, to send again what such a line sent. */
  readonly overrides?: ReadonlyMap<string, GivenValue>;
  /** For a request that is sent again: see `RequestSource`. */
  readonly startedIn?: string;
  /** Follows this `run` line of the document, and nothing else. */
  readonly runLine?: RunNode;
}

/** The value of each column, as JSON text. */
export type Row = ReadonlyMap<string, string>;

export interface RunOptions {
  readonly signal: AbortSignal;
  /** Gets each event as it happens. */
  readonly listener?: RunListener;
  /** Gets each result in file order, also in a parallel run. The body is held until its promise settles. */
  readonly report?: (result: RequestResult) => void | Promise<void>;
  /** Sends a request under `# @disabled` too, as when its own lens is clicked. */
  readonly includeDisabled?: boolean;
  /** A WebSocket stays open after its last step, for the user to go on. */
  readonly keepSocketsOpen?: boolean;
  /** A stream that the run waits on can be stopped: see the `waiting` event. Not one that is kept open for the user. */
  readonly offersStop?: boolean;
  /** May take the body of any request but a prerequisite as it arrives. */
  readonly outletFor?: TransferOptions['outletFor'];
  readonly environment?: string;
  /** `--var`: above every other variable, and the answers to prompts. */
  readonly variables?: ReadonlyMap<string, string>;
  /** `--data`: each file runs once for each row. They are read anew for each file. */
  readonly rows?: Iterable<Row> | AsyncIterable<Row>;
  /** Resolves each request and reports it as skipped; sends nothing and runs no script. */
  readonly dryRun?: boolean;
  /** Starts no request after the first that fails. */
  readonly bail?: boolean;
  /** 4xx and 5xx fail. */
  readonly failOnErrorStatus?: boolean;
  readonly parallel?: number;
  readonly requestsPerSecond?: number;
  /** The longest silence, for requests without `# @timeout`. */
  readonly idleTimeoutMs?: number;
  readonly insecure?: boolean;
  /** Saves the body there, in place of the request's own `>>`. */
  readonly saveTo?: SaveTarget;
}

export type RunSummary = Readonly<Record<Outcome, number>>;
