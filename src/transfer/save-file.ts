import { CancelledError, ReqlineError } from '../errors';
import type { SaveTarget } from '../prepare/request';
import { destinationOf } from './destination';
import { diskFault, SaveError } from '../body/errors';
import { PartFile } from './part-file';
import { sweepParts } from './part-store';
import type { SavedFile } from '../body/response';

/**
 * Writes beside the target, flushes, then renames, so the target is whole or as it was. Folders are created. In a
 * target that is a folder, the file is named `response`. Rejects with a SaveError or a CancelledError.
 */
export async function saveAtomically(
  target: SaveTarget,
  chunks: AsyncIterable<Buffer>,
  signal?: AbortSignal,
): Promise<SavedFile> {
  let part: PartFile | undefined;
  try {
    const destination = await destinationOf(target);
    await sweepParts(destination.folder);
    part = await PartFile.create(destination);
    for await (const chunk of chunks) {
      signal?.throwIfAborted();
      await part.write(chunk);
    }
    const sha256 = await part.finish();
    signal?.throwIfAborted();
    await part.close();
    return { path: await part.commit(destination.name ?? 'response'), size: part.size, sha256 };
  } catch (error) {
    await part?.discard();
    throw signal?.aborted ? new CancelledError() : saveFailure(target, error);
  }
}

export function saveFailure(target: SaveTarget, cause: unknown): ReqlineError {
  if (cause instanceof ReqlineError) return cause;
  return new SaveError(`Could not save to ${target.path}: ${diskFault(cause)}. Nothing there was changed.`, { cause });
}
