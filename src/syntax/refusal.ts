import { LineIndex } from './lines';
import type { HttpDocument } from './tree';

/** Each line costs memory whatever its length, so the size of a file alone is no bound. */
const MOST_LINES = 5_000_000;

/** Stands for a text that is too large to parse: it has nothing but that problem. */
export function refusedDocument(limit: string): HttpDocument {
  const message = `This file is over the limit of ${limit}. Move large bodies to files of their own, and send them with \`< file\`.`;
  const problems = [{ severity: 'error', code: 'unsupported', start: 0, end: 0, message }] as const;
  return { text: '', lines: new LineIndex(''), requests: [], variables: [], imports: [], runs: [], problems };
}

export function refusalOf(text: string): HttpDocument | undefined {
  if (text.length < MOST_LINES) return undefined;
  const lineEnd = /\r\n?|\n/g;
  let count = 1;
  while (count <= MOST_LINES && lineEnd.test(text)) count++;
  return count > MOST_LINES ? refusedDocument(`${MOST_LINES / 1e6} million lines`) : undefined;
}
