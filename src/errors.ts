/** A place in a file. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

/** Something that was sent as written, but is probably not what was meant. */
export interface Warning {
  readonly message: string;
  readonly location?: SourceLocation;
}

/** Something a host can offer as a button beside an error. */
export type Remedy =
  | { readonly kind: 'trustCertificate'; readonly host: string; readonly fingerprint: string; readonly subject: string }
  | { readonly kind: 'selectEnvironment' }
  | { readonly kind: 'trustWorkspace' }
  | { readonly kind: 'openSetting'; readonly setting: string }
  | { readonly kind: 'sendAgain' };

/** Decides the command's exit status: `check` 1, `input` 2, `transfer` 3. */
export type FailureKind = 'check' | 'input' | 'transfer' | 'cancelled';

export interface FailureDetails {
  readonly location?: SourceLocation;
  readonly remedies?: readonly Remedy[];
  readonly cause?: unknown;
}

/** An expected failure. Its message is a plain sentence for the user: the cause, and what to try next. */
export abstract class ReqlineError extends Error {
  abstract readonly kind: FailureKind;
  location: SourceLocation | undefined;
  readonly remedies: readonly Remedy[];

  constructor(message: string, details: FailureDetails = {}) {
    super(message, { cause: details.cause });
    this.location = details.location;
    this.remedies = details.remedies ?? [];
  }
}

/** A file, variable, setting or argument is wrong. */
export class InputError extends ReqlineError {
  override readonly name: string = 'InputError';
  readonly kind = 'input';
}

/** A connection, transfer or save failed. */
export class TransferError extends ReqlineError {
  override readonly name: string = 'TransferError';
  readonly kind = 'transfer';
}

export class CancelledError extends ReqlineError {
  override readonly name = 'CancelledError';
  readonly kind = 'cancelled';

  constructor(message = 'Cancelled.') {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Gives an error that has no location yet this one, and returns the error. */
export function located(error: unknown, location: SourceLocation): unknown {
  if (error instanceof ReqlineError) error.location ??= location;
  return error;
}
