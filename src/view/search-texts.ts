import { once } from 'node:events';
import type { Search, TextMatch } from './search';
import { startWorker } from './start-worker';

/** In a thread of its own, so that a slow regular expression holds up neither the editor nor the rows of a body. */
export async function searchTexts(texts: readonly string[], search: Search): Promise<TextMatch[]> {
  const [matches] = (await once(startWorker({ type: 'search', texts, search }), 'message')) as [TextMatch[]];
  return matches;
}
