import { once } from 'node:events';
import { messageOf } from '../errors';
import { PathError } from '../query/errors';
import type { ReceivedBody } from '../body/response';
import { arrivalOf } from './arrival';
import { deriveBody, type DerivedBody } from './derived-body';
import type { FilterLanguage, FilterSummary } from './protocol';
import { startWorker } from './start-worker';

/** What a JSONPath or an XPath selects from a body of UTF-8, once all of it has arrived. */
export function filteredBody(
  source: ReceivedBody,
  language: FilterLanguage,
  path: string,
  onSummary: (summary: FilterSummary) => void,
): DerivedBody {
  return deriveBody(source, async function* (signal) {
    await arrivalOf(source, Infinity, signal);
    const file = await source.toFile();
    signal.throwIfAborted();
    const worker = startWorker({ type: 'filter', file, stamp: source.stamp, size: source.size, language, path });
    const stop = (): void => void worker.terminate();
    signal.addEventListener('abort', stop);
    const summary = once(worker, 'message', { signal }).then(
      ([message]) => message as FilterSummary,
      (error) => new PathError(messageOf(error)),
    );
    try {
      yield* worker.stdout as AsyncIterable<Buffer>;
      const outcome = await summary;
      if (outcome instanceof PathError) throw outcome;
      onSummary(outcome);
    } finally {
      stop();
    }
  });
}
