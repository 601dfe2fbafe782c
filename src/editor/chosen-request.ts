import { InputError } from '../errors';
import { isRequestRef, type FoundRequest } from './anchors';
import { requestAtCursor } from './cursor-request';
import type { Services } from './services';

/** The request that a lens, a row or the panel passed to a command; else the one at the cursor. */
export async function chosenRequest(
  { documents, anchors }: Pick<Services, 'documents' | 'anchors'>,
  argument: unknown,
): Promise<FoundRequest> {
  if (!isRequestRef(argument)) return requestAtCursor(documents);
  const found = await anchors.find(argument);
  if (!found) throw new InputError('That request is no longer in the file.');
  return found;
}
