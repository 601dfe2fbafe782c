import path from 'node:path';
import { FileError } from '../../prepare/errors';
import { jsonOf, membersOf, parseJsonc } from '../../prepare/jsonc';
import type { Row } from '../../run/options';
import { LineIndex } from '../../syntax/lines';
import type { TextReader } from './data-text';

/** Strings and comments, whole or up to the end of the text, and brackets. */
const TOKEN = /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|[[\]{}]/g;

/** An array of objects, or in a .jsonl or .ndjson file an object on each line. Numbers stay as they are written. */
export async function* jsonRows(read: TextReader, file: string): AsyncGenerator<Row[]> {
  const isLines = /\.(?:jsonl|ndjson)$/i.test(file);
  let rest = '';
  let linesBefore = 0;
  /** Stands for all that is parsed already, so that each stretch is a document of its own. */
  let opening = isLines ? '[' : '';
  let searchedLength = 0;
  const rowsIn = (stretch: string, closing: string): Row[] => {
    const text = isLines ? (opening + stretch).replace(/\}(?=[ \t]*[\r\n])/g, '},') : opening + stretch;
    return parseRows(text + closing, file, linesBefore).slice(opening === '[{}' ? 1 : 0);
  };
  for await (const piece of read()) {
    rest += piece;
    // A row longer than a piece is searched again only when it has doubled, which keeps the work linear.
    if (rest.length < 2 * searchedLength) continue;
    const end = lastRowEnd(rest, opening === '' ? 0 : 1);
    searchedLength = end === 0 ? rest.length : 0;
    if (end === 0) continue;
    const stretch = rest.slice(0, end);
    yield rowsIn(stretch, ']');
    linesBefore += new LineIndex(stretch).count - 1;
    rest = rest.slice(end);
    opening = '[{}';
  }
  yield rowsIn(rest, isLines ? '\n]' : '');
}

/** The offset after the last whole row; 0 if there is none. */
function lastRowEnd(text: string, startDepth: number): number {
  let depth = startDepth;
  let end = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === '[' || token === '{') depth++;
    else if ((token === ']' || token === '}') && --depth <= 0) break;
    else if (token === '}' && depth === 1) end = index + 1;
  }
  return end;
}

function parseRows(text: string, file: string, linesBefore: number): Row[] {
  const misshapen = (offset: number): FileError =>
    new FileError(`${path.basename(file)} must be an array of objects, as in [{ "id": 1 }, { "id": 2 }].`, {
      location: { file, line: linesBefore + new LineIndex(text).lineAt(offset) + 1 },
    });
  const tree = parseJsonc(text, file, linesBefore);
  if (tree && tree.type !== 'array') throw misshapen(tree.offset);
  return (tree?.children ?? []).map((row) => {
    if (row.type !== 'object') throw misshapen(row.offset);
    return new Map(membersOf(row).map(([name, value]) => [String(name.value), jsonOf(value, text)]));
  });
}
