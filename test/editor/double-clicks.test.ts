import assert from 'node:assert/strict';
import { DoubleClicks } from '../../src/editor/double-clicks';

describe('DoubleClicks', () => {
  let now: number;
  let clicks: DoubleClicks;
  const clickAt = (time: number, target = 'a') => ((now = time), clicks.isSecond(target));
  const noteAt = (time: number, type: 'sending' | 'finish') => ((now = time), clicks.note(type));
  beforeEach(() => (clicks = new DoubleClicks(() => now)));

  it('swallows a second click within half a second, also when the response has already come', () => {
    assert.equal(clickAt(0), false);
    noteAt(5, 'sending');
    noteAt(10, 'finish');
    assert.deepEqual([clickAt(200), clickAt(499), clickAt(506)], [true, true, false]);
  });

  it('lets a click on something else through', () => {
    assert.deepEqual([clickAt(0, 'a'), clickAt(10, 'b')], [false, false]);
  });

  it('lets the same click through after an edit', () => {
    clickAt(0);
    clicks.forget();
    assert.equal(clickAt(10), false);
  });

  it('swallows a click that had to wait behind a slow start, but not for ever', () => {
    clickAt(0);
    assert.equal(clickAt(900), true);
    noteAt(1200, 'sending');
    assert.deepEqual([clickAt(1600), clickAt(1800)], [true, false]);
    assert.equal(clickAt(4900), false);
  });

  it('does not count the time from the end of a send that was called off', () => {
    clickAt(0);
    noteAt(1000, 'finish');
    assert.equal(clickAt(1010), false);
  });
});
