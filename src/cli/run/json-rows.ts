import path from 'node:path';
import type { Node } from 'jsonc-parser';
import { FileError } from '../../prepare/errors';
import { jsonOf, membersOf, parseJsonc } from '../../prepare/jsonc';
import { LineIndex } from '../../syntax/lines';
import type { Row } from './data-rows';

/** An array of objects, or in a .jsonl or .ndjson file an object on each line. Numbers stay as they are written. */
export function jsonRows(written: string, file: string): Row[] {
  const text = /\.(?:jsonl|ndjson)$/i.test(file) ? `[${written.replace(/\}(?=[ \t]*[\r\n])/g, '},')}\n]` : written;
  const misshapen = (node: Node): FileError =>
    new FileError(`${path.basename(file)} must be an array of objects, as in [{ "id": 1 }, { "id": 2 }].`, {
      location: { file, line: new LineIndex(text).lineAt(node.offset) + 1 },
    });
  const tree = parseJsonc(text, file);
  if (tree && tree.type !== 'array') throw misshapen(tree);
  return (tree?.children ?? []).map((row) => {
    if (row.type !== 'object') throw misshapen(row);
    return new Map(membersOf(row).map(([name, value]) => [String(name.value), jsonOf(value, text)]));
  });
}
