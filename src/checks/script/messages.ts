import type { MessagePort } from 'node:worker_threads';
import type { SourceLocation } from '../../errors';
import type { Header } from '../../headers';
import type { ScriptCall, ScriptOutcome } from '../script-call';
import type { ScriptLimits } from './limits';

export interface ResponseHead {
  readonly status: number;
  readonly statusText: string;
  readonly headers: readonly Header[];
  readonly contentType: string | undefined;
  readonly size: number;
}

/** What the worker needs to start a script. It asks for the body only if the script does. */
export interface Job extends Pick<ScriptCall, 'script' | 'request' | 'variables' | 'globalHeaders'> {
  readonly response: ResponseHead | undefined;
  readonly limits: ScriptLimits;
}

export interface Report extends Omit<ScriptOutcome, 'error'> {
  readonly failure?: { readonly message: string; readonly location: SourceLocation };
}

/** What a script can need from the main thread. The worker blocks until the answer is there. */
export interface Questions {
  read(start: number, end: number): Promise<Uint8Array>;
  module(specifier: string, importer: string): Promise<{ file: string; code: string }>;
  sleep(milliseconds: number): Promise<void>;
  subtle(method: string, args: unknown[]): Promise<unknown>;
}

export type Ask = <Name extends keyof Questions>(
  name: Name,
  ...args: Parameters<Questions[Name]>
) => Awaited<ReturnType<Questions[Name]>>;

export type Answer = { readonly value: unknown } | { readonly error: string };

export type WorkerMessage =
  | { readonly type: 'started' }
  | { readonly type: 'question'; readonly name: keyof Questions; readonly args: unknown[] }
  | { readonly type: 'done'; readonly report: Report };

export interface WorkerSetup {
  readonly answers: MessagePort;
  /** Becomes 1 when an answer has been posted. */
  readonly answered: Int32Array;
}
