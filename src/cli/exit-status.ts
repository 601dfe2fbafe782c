import type { ReqlineError } from '../errors';
import type { RequestResult } from '../run/events';

/** With several, the highest counts. `cancelled` is what a shell reports after Ctrl+C. */
export const ExitStatus = { ok: 0, check: 1, input: 2, transfer: 3, cancelled: 130 } as const;

export function statusOfError({ kind }: ReqlineError): number {
  return ExitStatus[kind];
}

export function statusOfResult({ error, outcome }: RequestResult): number {
  if (error) return statusOfError(error);
  return outcome === 'failed' ? ExitStatus.check : ExitStatus.ok;
}
