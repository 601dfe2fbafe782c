import path from 'node:path';
import { FileError } from '../../prepare/errors';
import type { Row } from '../../run/options';
import { openText, type TextReader } from './data-text';

/** The rows of a data file, read from it anew each time that they are walked. */
export interface DataRows extends AsyncIterable<Row> {
  /** The variables of the first row. */
  readonly names: readonly string[];
}

/**
 * Opens the file of `--data`, and reads it through once, so that a mistake in any row shows before anything is sent.
 * Its name tells the format; an unknown name leaves that to its first character.
 */
export async function readRows(written: string): Promise<DataRows> {
  const file = path.resolve(written);
  const text = await openText(file);
  const isJson = /\.(?:json[cl]?|ndjson)$/i.test(file) || (!/\.[ct]sv$/i.test(file) && (await startsLikeJson(text)));
  const batchesOf = isJson ? (await import('./json-rows')).jsonRows : (await import('./csv-rows')).csvRows;
  let first: Row | undefined;
  for await (const batch of batchesOf(text, file)) for (const row of batch) first ??= row;
  if (!first) throw new FileError(`${written} has no rows${isJson ? '' : ' below its line of names'}.`);
  return {
    names: [...first.keys()],
    async *[Symbol.asyncIterator]() {
      for await (const batch of batchesOf(text, file)) yield* batch;
    },
  };
}

async function startsLikeJson(text: TextReader): Promise<boolean> {
  for await (const piece of text()) if (piece.trim() !== '') return /^\s*[[{]/.test(piece);
  return false;
}
