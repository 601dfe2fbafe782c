import type { SourceLocation } from '../errors';

/** The result of one `??` line or one `client.test`. */
export interface CheckResult {
  /** The assertion as written, or the test's name. */
  readonly name: string;
  readonly passed: boolean;
  readonly location: SourceLocation;
  /** Why it failed. */
  readonly message?: string;
  readonly expected?: string;
  readonly actual?: string;
  /** `expected` is the very value that was wanted, not a condition such as `< 5`, so a diff makes sense. */
  readonly isExact?: boolean;
}

export interface ScriptLog {
  readonly level: 'log' | 'warn' | 'error';
  readonly text: string;
}
