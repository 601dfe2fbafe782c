import fc from 'fast-check';
import { LAYOUTS } from '../../src/view/indexed-body';
import { RowIndex } from '../../src/view/row-index';
import { RowReader } from '../../src/view/row-reader';
import type { LayoutName } from '../../src/view/rows';

export const RUNS = { seed: 5, numRuns: 120 };

/** Indexes a text that arrives in steps of the given sizes. */
export function readerOf(text: string | Buffer, layout: LayoutName, blockBytes = 4096, steps: number[] = []) {
  const bytes = Buffer.from(text);
  // Each block also scans 4 KB ahead, so a long text in tiny blocks would only be slow.
  const block = bytes.length > 1000 ? Math.max(blockBytes, bytes.length >> 4) : blockBytes;
  const index = new RowIndex(LAYOUTS[layout], (target, at) => bytes.copy(target, 0, at), block);
  let size = 0;
  for (const step of [...steps, bytes.length]) {
    size = Math.min(bytes.length, size + step);
    while (index.indexedBytes < size) index.extend(size);
  }
  return new RowReader(index);
}

export function wholeText(reader: RowReader) {
  return reader.text({ start: { row: 0, column: 0 }, end: { row: reader.index.rowCount - 1, column: Infinity } });
}

export const blockSizes = fc.oneof(fc.integer({ min: 1, max: 80 }), fc.integer({ min: 80, max: 6000 }));
export const arrivals = fc.array(fc.integer({ min: 1, max: 200 }), { maxLength: 12 });

const blank = fc.oneof(
  { weight: 60, arbitrary: fc.constantFrom('', '', ' ', '\n  ', '\r\n', '\t') },
  { weight: 1, arbitrary: fc.constant(' '.repeat(2500)) },
);
const stringPiece = fc.constantFrom('a', ' ', 'é', '😀', '\\"', '\\\\', '\\n', '\\u00e9', '{', ']', ',', ':', '\\/');
const string = fc
  .tuple(fc.array(stringPiece, { maxLength: 6 }), fc.constantFrom(1, 1, 1, 1, 1, 1, 1, 700))
  .map(([pieces, times]) => `"${pieces.join('').repeat(times)}"`);
const scalar = fc.oneof(
  string,
  fc.constantFrom('true', 'false', 'null', '0', '-0.0', '1.10', '1E+400', '9007199254740993123', '7'.repeat(2200)),
);
const padded = (inner: fc.Arbitrary<string>) => fc.tuple(blank, inner, blank).map((parts) => parts.join(''));
const listOf = (item: fc.Arbitrary<string>) =>
  fc.tuple(fc.array(item, { maxLength: 4 }), blank).map(([items, space]) => items.join(',') + space);

/** JSON as servers write it: any spacing, duplicate keys, numbers that no double holds, very long tokens. */
export const jsonTexts = fc.letrec<{ value: string; array: string; object: string }>((tie) => ({
  value: padded(fc.oneof({ maxDepth: 4 }, scalar, tie('array'), tie('object'))),
  array: listOf(tie('value')).map((items) => `[${items}]`),
  object: listOf(fc.tuple(padded(string), tie('value')).map((member) => member.join(':'))).map((all) => `{${all}}`),
})).value;
