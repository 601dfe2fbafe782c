import { once } from 'node:events';
import type { ReceivedBody } from '../../body/response';
import { CancelledError, InputError, messageOf } from '../../errors';
import { formatBytes } from '../../units';
import { arrivalOf } from '../arrival';
import type { TypeNotation } from '../protocol';
import { startWorker } from '../start-worker';

const LARGEST_TYPED = 64_000_000;

class NoTypeError extends InputError {
  override readonly name = 'NoTypeError';
}

/** The type of a body of UTF-8 JSON, from all of its values. The work is done in a worker. */
export async function typeTextOf(body: ReceivedBody, notation: TypeNotation, signal: AbortSignal): Promise<string> {
  await arrivalOf(body, LARGEST_TYPED + 1, signal);
  if (body.size > LARGEST_TYPED) {
    const limit = formatBytes(LARGEST_TYPED);
    throw new NoTypeError(`A type is made from up to ${limit} of JSON. Filter the body to a part, such as $[0:100].`);
  }
  const worker = startWorker({ type: 'type', file: await body.toFile(), stamp: body.stamp, size: body.size, notation });
  try {
    return ((await once(worker, 'message', { signal })) as [string])[0];
  } catch (error) {
    throw signal.aborted ? new CancelledError() : new NoTypeError(messageOf(error));
  } finally {
    void worker.terminate();
  }
}
