import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describeValue, valueText } from '../../src/view/json-values';
import { foldAt, outerFolds } from '../../src/view/nesting';
import { readerOf, RUNS } from './support';

/** Each value with its path and first row, worked out from the value itself. */
function* valuesIn(value: unknown, path: (string | number)[] = [], row = 0): Generator<Located> {
  const entries = typeof value === 'object' && value ? Object.entries(value) : [];
  yield { value, path, row, items: entries.length };
  let next = row + 1;
  for (const [key, item] of entries) {
    yield* valuesIn(item, [...path, Array.isArray(value) ? Number(key) : key], next);
    next += rowsOf(item);
  }
}
type Located = { value: unknown; path: (string | number)[]; row: number; items: number };
const rowsOf = (value: unknown) => JSON.stringify(value, null, 2).split('\n').length;

describe('nesting', () => {
  it('finds the fold, item count, path and text of every value, across blocks', () => {
    fc.assert(
      fc.property(fc.jsonValue({ depthSize: 'large', maxDepth: 4 }), fc.integer({ min: 1, max: 60 }), (root, size) => {
        const reader = readerOf(JSON.stringify(root), 'json', size);
        for (const { value, path, row, items } of valuesIn(root)) {
          const lastRow = row + rowsOf(value) - 1;
          const fold = foldAt(reader.index, row, true);
          assert.deepEqual([fold?.lastRow, fold?.items], [lastRow, items]);
          assert.equal(reader.rows(row, 1)[0].opens, items > 0);
          assert.deepEqual(describeValue(reader, row).path, path);
          assert.deepEqual(describeValue(reader, lastRow).path, path);
          assert.equal(
            valueText(reader, lastRow, true),
            typeof value === 'string' ? value : JSON.stringify(value, null, 2),
          );
        }
      }),
      { ...RUNS, numRuns: 60 },
    );
  });

  it('gives no fold whose end is yet to come', () => {
    const { index } = readerOf('{"a":[1,2],"b":[3,', 'json');
    assert.deepEqual(foldAt(index, 1, false), { row: 1, lastRow: 4, items: 2, closer: '],' });
    assert.equal(foldAt(index, 5, false), undefined);
    assert.equal(foldAt(index, 5, true)?.lastRow, 6);
  });

  it('describes a value from any row of a long string', () => {
    const token = 'x'.repeat(5000);
    const reader = readerOf(JSON.stringify({ a: [0, { 'b "c"': token }] }), 'json', 512);
    assert.deepEqual(describeValue(reader, 6), { path: ['a', 1, 'b "c"'], literal: `"${token}"` });
    assert.equal(valueText(reader, 5, true), token);
  });

  it('gives no path for a value that is nested too deeply', () => {
    const reader = readerOf(`${'['.repeat(5000)}7${']'.repeat(5000)}`, 'json');
    assert.deepEqual(describeValue(reader, 5000), { literal: '7' });
    assert.equal(describeValue(reader, 256).path?.length, 256);
  });

  it('lists the folds one level inside the root', async () => {
    const { index } = readerOf(`[{"a":1},"${'x'.repeat(3000)}",[],[1,2]]`, 'json', 16);
    const folds = await outerFolds(index, true);
    assert.deepEqual(
      folds.map(({ row, items }) => [row, items]),
      [
        [1, 1],
        [7, 2],
      ],
    );
  });
});
