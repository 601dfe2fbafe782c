import { createHash } from 'node:crypto';
import { CancelledError } from '../errors';
import type { OutgoingBody } from '../prepare/request';
import { outgoingChunks } from '../transport/outgoing-chunks';

/** In hexadecimal. Files are streamed, so their size does not matter. */
export async function hashBody(
  body: OutgoingBody | undefined,
  algorithm: string,
  signal: AbortSignal,
): Promise<string> {
  const hash = createHash(algorithm);
  for await (const chunk of body ? outgoingChunks(body) : []) {
    if (signal.aborted) throw new CancelledError();
    hash.update(chunk);
  }
  return hash.digest('hex');
}
