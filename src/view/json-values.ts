import { InputError } from '../errors';
import { ancestorsOf, foldAt } from './nesting';
import type { RowReader } from './row-reader';
import { LONGEST_LITERAL, type JsonValue } from './rows';

const LONGEST_PATH = 256;

class IncompleteValueError extends InputError {
  override readonly name = 'IncompleteValueError';

  constructor() {
    super('The end of this value has not been read yet.');
  }
}

/** The path and literal of the value that a row of formatted JSON belongs to. */
export function describeValue(reader: RowReader, row: number): JsonValue {
  const ancestors = ancestorsOf(reader.index, row, LONGEST_PATH + 1);
  const members = ancestors.map((ancestor) => memberAt(reader, ancestor.row));
  const value = members.at(-1)?.value;
  const literal = value === undefined || /^[[{]/.test(value) ? undefined : value;
  const steps = ancestors.slice(1).map(({ position }, parent) => {
    if (members[parent]?.value === '[') return position;
    const key = members[parent + 1]?.key;
    return key === undefined ? undefined : (JSON.parse(key) as string);
  });
  const path = steps.filter((step) => step !== undefined);
  return path.length === steps.length && path.length <= LONGEST_PATH ? { path, literal } : { literal };
}

/** A string's own text, or the formatted JSON of any other value. */
export function valueText(reader: RowReader, row: number, isFinal: boolean): string {
  const first = ancestorsOf(reader.index, row, 0)[0]?.row ?? row;
  const fold = foldAt(reader.index, first, isFinal);
  if (!fold) throw new IncompleteValueError();
  const range = { start: { row: first, column: 0 }, end: { row: fold.lastRow, column: Infinity } };
  const { value } = splitMember(reader.text(range, reader.rows(first, 1)[0]?.depth));
  return value.startsWith('"') && stringEnd(value) === value.length ? (JSON.parse(value) as string) : value;
}

/** The key and the value on a line, as far as they are not too long. */
function memberAt(reader: RowReader, first: number): { key?: string; value?: string } {
  let line: string | undefined;
  for (const row of reader.from(first)) {
    if (line !== undefined && !row.continues) break;
    line = (line ?? '') + row.text;
    if (line.length > LONGEST_LITERAL) return { key: splitMember(line).key };
  }
  return splitMember(line ?? '');
}

function splitMember(line: string): { key?: string; value: string } {
  const text = line.endsWith(',') ? line.slice(0, -1) : line;
  const end = text.startsWith('"') ? stringEnd(text) : undefined;
  return end !== undefined && text[end] === ':'
    ? { key: text.slice(0, end), value: text.slice(end + 2) }
    : { value: text };
}

/** The index after the closing quote of the string that the text starts with. */
function stringEnd(text: string): number | undefined {
  for (let at = 1; at < text.length; at++) {
    if (text[at] === '"') return at + 1;
    if (text[at] === '\\') at++;
  }
  return undefined;
}
