import { countOf, formatDuration } from '../units';
import type { StopOptions } from './options';

/** A stream that has gone on for this long is being waited on. */
export const LONG_STREAM_MS = 3000;

/** Calls `stop` when the time of `@stop-after` is up, or the user says so. Returns the function that ends the watch. */
export function watchForStop({ stopAfter, stopSignal }: StopOptions, stop: (when: string) => void): () => void {
  const onRequest = (): void => stop('on request');
  const limitMs = stopAfter?.ms;
  const timer = limitMs && setTimeout(stop, limitMs, `after ${formatDuration(limitMs)} by @stop-after`);
  stopSignal?.addEventListener('abort', onRequest);
  if (stopSignal?.aborted) onRequest();
  return () => {
    clearTimeout(timer);
    stopSignal?.removeEventListener('abort', onRequest);
  };
}

export function stoppedAtCount(count: number, unit: string): string {
  return `Stopped after ${countOf(count, unit)} by @stop-after.`;
}

export function endedBeforeCount(count: number, limit: number, unit: string): string {
  return `The server ended the stream after ${countOf(count, unit)}, before the ${limit} of @stop-after.`;
}
