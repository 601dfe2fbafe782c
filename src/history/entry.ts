import type { SavedFile } from '../body/response';
import type { CheckResult, ScriptLog } from '../checks/results';
import type { FailureKind, SourceLocation, Warning } from '../errors';
import type { Header } from '../headers';
import type { HttpVersion } from '../prepare/request';
import type { Outcome, RequestSource } from '../run/events';
import type { Hop } from '../transport/exchange';

/** Raise it only together with a migration: every earlier version must go on opening. */
export const FORMAT_VERSION = 1;

/** `summary.json`: what a list shows. */
export interface EntrySummary {
  readonly version: number;
  readonly startedAt: number;
  /** When it left, which is after its prerequisites did. Absent in the entries of 0.1.0. */
  readonly sentAt?: number;
  readonly source: Omit<RequestSource, 'text' | 'requestId'>;
  readonly environment?: string;
  readonly method: string;
  readonly url: string;
  readonly outcome: Outcome;
  readonly status?: number;
  readonly durationMs: number;
  /** What the entry's other files take on disk. */
  readonly bytes: number;
  /** Absent in the entries of 0.1.0, which may hold typed credentials in clear. */
  readonly masksCredentials?: true;
}

/** `id` is the name of the entry's folder. Ids sort by time. */
export type HistoryEntry = EntrySummary & { readonly id: string };

export function attemptIdOf({ id }: HistoryEntry): number {
  return Number(id.split('-')[1]);
}

export type StoredBody =
  /** In the file `body`. It is exact unless secrets in it were masked. */
  | { readonly kind: 'kept'; readonly size: number; readonly isWhole: boolean; readonly isMasked: boolean }
  | { readonly kind: 'too-large'; readonly size: number }
  /** Where it was saved, for as long as that file does not change. */
  | { readonly kind: 'download'; readonly saved: SavedFile; readonly modifiedAt: number };

/** `details.json`: read only when the entry is opened. */
export interface EntryDetails {
  readonly text: string;
  readonly request: {
    readonly headers: readonly Header[];
    readonly version: HttpVersion;
    readonly bodyLength: number;
    readonly bodyParts: readonly ({ readonly base64: string } | { readonly file: string; readonly size: number })[];
  };
  readonly response?: {
    readonly url: string;
    readonly status: number;
    readonly statusText: string;
    readonly httpVersion: string;
    readonly headers: readonly Header[];
    readonly contentType?: string;
    readonly hops: readonly Hop[];
    readonly trailers: readonly Header[];
    readonly transferredBytes: number;
    readonly body: StoredBody;
  };
  readonly error?: { readonly kind: FailureKind; readonly message: string; readonly location?: SourceLocation };
  readonly checks: readonly CheckResult[];
  readonly logs: readonly ScriptLog[];
  readonly notes: readonly string[];
  readonly warnings?: readonly Warning[];
}

export const SUMMARY_FILE = 'summary.json';
export const DETAILS_FILE = 'details.json';
export const BODY_FILE = 'body';
