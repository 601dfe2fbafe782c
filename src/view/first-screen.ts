import type { ReceivedBody } from '../body/response';
import { IndexedBody } from './indexed-body';
import { PAGE_ROWS, type ViewOptions, type ViewStatus } from './protocol';

/** Enough for a screenful, and too little to hold the thread up. */
const FIRST_BYTES = 16 * 1024;

/** The first rows of a body, from the calling thread, so that they wait for neither the disk nor the worker. */
export async function firstScreenOf(body: ReceivedBody, options: ViewOptions): Promise<ViewStatus> {
  const bytes = await body.read(0, FIRST_BYTES);
  const indexed = new IndexedBody((target, position) => void bytes.copy(target, 0, position), options.layout);
  indexed.grow({ size: bytes.length, state: bytes.length === body.size ? body.state : 'arriving' });
  if (indexed.isBehind) indexed.indexMore();
  // What has just proved not to be JSON starts again as text.
  if (indexed.isBehind) indexed.indexMore();
  return { ...indexed.status, head: indexed.reader(options.readableEscapes).rows(0, PAGE_ROWS) };
}
