import { CancelledError } from '../errors';
import type { ReceivedBody } from '../body/response';

/** Resolves when the body has that many bytes, or will get no more. */
export function arrivalOf(body: ReceivedBody, bytes = Infinity, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const check = (): void => {
      if (!signal?.aborted && body.state === 'arriving' && body.size < bytes) return;
      stopWatching();
      signal?.removeEventListener('abort', check);
      if (signal?.aborted) reject(new CancelledError());
      else resolve();
    };
    const stopWatching = body.onChange(check);
    signal?.addEventListener('abort', check);
    check();
  });
}
