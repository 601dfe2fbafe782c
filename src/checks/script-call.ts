import type { ReceivedResponse } from '../body/response';
import type { ReqlineError, SourceLocation } from '../errors';
import type { Header } from '../headers';
import type { CheckResult, ScriptLog } from './results';

export interface ScriptSource {
  readonly code: string;
  /** Where the first line of the code stands. */
  readonly location: SourceLocation;
  /** The code is the expression of a `?? js` line, and the outcome has its `value`. */
  readonly isExpression?: boolean;
}

/** Each value is JSON text, which keeps long numbers exact. */
export type JsonValues = ReadonlyMap<string, string>;

/** The request as written and as resolved. Before sending, placeholders that do not resolve yet stay as they are. */
export interface ScriptRequest {
  readonly method: string;
  readonly rawUrl: string;
  readonly url: string;
  readonly headers: readonly (Header & { readonly rawValue: string })[];
  readonly rawBody: string;
  readonly body: string;
  /** Counts from 0 in a request that is sent once for each element of an array. */
  readonly iteration: number;
  /** The current element of each such array, as JSON text. */
  readonly templateValues: readonly string[];
}

export interface ScriptCall {
  readonly script: ScriptSource;
  readonly request: ScriptRequest;
  /** Absent for a script that runs before the request. */
  readonly response?: ReceivedResponse;
  readonly variables: Readonly<Record<'environment' | 'file' | 'global' | 'request', JsonValues>>;
  readonly globalHeaders: readonly Header[];
  /** Reads the file of a local `import`, or throws an InputError. */
  readonly readModule: (specifier: string, importer: string) => Promise<{ file: string; code: string }>;
  readonly signal: AbortSignal;
}

/** What a script changed, so that scripts running side by side do not undo each other. `undefined` removes. */
export type Changes = ReadonlyMap<string, string | undefined>;

export interface ScriptOutcome {
  readonly globals: Changes;
  readonly requestVariables: Changes;
  readonly globalHeaders: Changes;
  readonly checks: readonly CheckResult[];
  readonly logs: readonly ScriptLog[];
  /** The JSON of an expression's value, unless that is `undefined`. */
  readonly value?: string;
  /** The script threw or passed a limit. What it did before that is still reported. */
  readonly error?: ReqlineError;
}
