import type { ReceivedResponse } from '../body/response';
import type { CheckResult, ScriptLog } from '../checks/results';
import type { ReqlineError, Warning } from '../errors';
import type { OutgoingRequest } from '../prepare/request';
import type { Secrets } from '../prepare/secrets';
import type { GivenValue } from '../prepare/variables/context';
import type { Progress } from '../transport/exchange';

/** Where a request is written. Plain data. */
export interface RequestSource {
  /** An absolute path, or the URI of a document that has none, such as `untitled:Untitled-1`. */
  readonly file: string;
  /** The file that imported or ran it, if that is another. The environment is the one chosen for that file. */
  readonly startedIn?: string;
  /** The request line, counted from 1. */
  readonly line: number;
  /** Tells the request from the others in its file, and stays the same when lines move. */
  readonly key: string;
  /** Others in its file had the same name, title or URL, so the key alone does not find it again. */
  readonly hasNamesakes?: true;
  /** From the host's `requestIdOf`. It means nothing to another session. */
  readonly requestId?: string;
  /** From `# @name`, else the `###` title. */
  readonly name?: string;
  /** As written, with placeholders. */
  readonly method: string;
  readonly url: string;
  /** The request's own lines as written. */
  readonly text: string;
  /** What `run` lines set for this sending. The history keeps only the names, and has `null` for each value. */
  readonly overrides?: Readonly<Record<string, GivenValue | null>>;
}

/** One sending of a request. Every event about it carries the same object. */
export interface Attempt {
  /** Unique within a session. */
  readonly id: number;
  /** The same for every attempt of one send or run, and higher for a later one. */
  readonly runId: number;
  readonly source: RequestSource;
  readonly environment: string | undefined;
  /** Sent only because another request needs its response. */
  readonly isPrerequisite: boolean;
  /** Counts from 0 under `# @loop`, an array variable or `--data`. */
  readonly iteration?: number;
  /** False under `# @no-log`. */
  readonly mayLog: boolean;
  /** Milliseconds since the epoch. */
  readonly startedAt: number;
  /** Nothing in an event is masked: whoever shows or stores its text masks it with these. */
  readonly secrets: Secrets;
}

/** `failed` is a failed check, or 4xx or 5xx under `--fail`; `errored` is any other failure. */
export type Outcome = 'passed' | 'failed' | 'errored' | 'skipped' | 'cancelled';

export interface RequestResult {
  readonly attempt: Attempt;
  readonly outcome: Outcome;
  /** Absent if the request could not be prepared. The hops of the response tell what really went out. */
  readonly request?: OutgoingRequest;
  /** Present beside an error too, when the head had arrived. */
  readonly response?: ReceivedResponse;
  readonly error?: ReqlineError;
  readonly skipReason?: string;
  readonly checks: readonly CheckResult[];
  readonly logs: readonly ScriptLog[];
  readonly notes: readonly string[];
  readonly warnings?: readonly Warning[];
  /** From sending to the last byte. */
  readonly durationMs: number;
}

/**
 * Each attempt has one `start` and one `finish`, with the others between them. A response's body is released after
 * the listener's promise for `finish` settles; a listener that needs it for longer calls `body.hold()`. A file that
 * cannot be read, or a mistake outside any request, is an errored attempt whose source has no method.
 */
export type RunEvent =
  | { readonly type: 'start'; readonly attempt: Attempt }
  /** The result repeats these warnings. */
  | {
      readonly type: 'sending';
      readonly attempt: Attempt;
      readonly request: OutgoingRequest;
      readonly warnings: readonly Warning[];
    }
  | { readonly type: 'progress'; readonly attempt: Attempt; readonly progress: Progress }
  /** The head has arrived and the body is growing. A body that is being saved comes only with `finish`. */
  | { readonly type: 'response'; readonly attempt: Attempt; readonly response: ReceivedResponse }
  /**
   * The run has waited a while on a stream that no time limit will end. `events` is the count of its `@stop-after`.
   * `stop`, given under `offersStop`, ends the stream as that directive would.
   */
  | { readonly type: 'waiting'; readonly attempt: Attempt; readonly events?: number; readonly stop?: () => void }
  | { readonly type: 'finish'; readonly attempt: Attempt; readonly result: RequestResult };

export type RunListener = (event: RunEvent) => void | Promise<void>;
