import assert from 'node:assert/strict';
import { ArrivalTimes } from '../../src/body/arrival-times';

describe('ArrivalTimes', () => {
  it('keeps recent times exact and thins out old ones', () => {
    const times = new ArrivalTimes();
    for (let offset = 0; offset < 120_000; offset++) times.add(offset, offset);
    assert.deepEqual(
      [1, 3, 100_001, 119_999].map((offset) => times.timeOf(offset)),
      [0, 2, 100_001, 119_999],
    );
  });
});
