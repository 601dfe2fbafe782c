import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Folds } from '../../src/panel/rows/folds';

const NESTED = [
  [0, 19],
  [1, 8],
  [2, 4],
  [5, 7],
  [9, 10],
  [12, 18],
  [13, 17],
];

describe('Folds', () => {
  it('maps between rows and positions for any set of closed folds', () => {
    fc.assert(
      fc.property(fc.shuffledSubarray(NESTED), (closed) => {
        const folds = new Folds();
        folds.close(closed.map(([row, lastRow]) => ({ row, lastRow, items: 1, closer: '' })));
        const rows = [...Array(22).keys()];
        const visible = rows.filter((row) => !closed.some(([first, last]) => first < row && row <= last));
        assert.equal(folds.hiddenRows, rows.length - visible.length);
        assert.deepEqual(
          visible.map((_, position) => folds.rowAt(position)),
          visible,
        );
        for (const row of rows)
          assert.equal(
            folds.positionOf(row),
            visible.findLastIndex((shown) => shown <= row),
          );
      }),
      { seed: 5 },
    );
  });
});
