import path from 'node:path';
import { FileError } from '../../prepare/errors';
import { FileAccess } from '../../prepare/file-access';
import { readSettings } from '../../prepare/settings';

/** The value of each column, as JSON text. */
export type Row = ReadonlyMap<string, string>;

/** Reads the file of `--data`. Its name tells the format; an unknown name leaves that to its first character. */
export async function readRows(written: string): Promise<Row[]> {
  const file = path.resolve(written);
  const settings = readSettings(() => undefined);
  const text = await new FileAccess({ root: undefined, trusted: true, settings, processVariables: {} }).readText(file);
  const isJson = /\.(?:json[cl]?|ndjson)$/i.test(file) || (!/\.[ct]sv$/i.test(file) && /^\s*[[{]/.test(text));
  const rows = isJson
    ? (await import('./json-rows')).jsonRows(text, file)
    : (await import('./csv-rows')).csvRows(text, file);
  if (rows.length === 0) throw new FileError(`${written} has no rows${isJson ? '' : ' below its line of names'}.`);
  return rows;
}
