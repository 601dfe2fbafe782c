import assert from 'node:assert/strict';
import { Viewport } from '../../src/panel/rows/viewport';

describe('Viewport', () => {
  const viewportOf = (count: () => number, follows = false) =>
    Object.assign(new Viewport(count, follows), { height: 210, lineHeight: 20 });

  it('scrolls by the pixel at the end of a billion rows', () => {
    const viewport = viewportOf(() => 1e9);
    viewport.scrollTo(Infinity);
    viewport.scrollBy(-5);
    assert.equal(viewport.top, 1e9 - 10.25);
  });

  it('goes by the measured height of wrapped rows', () => {
    const viewport = viewportOf(() => 100);
    viewport.heights.set(1, 200);
    viewport.scrollBy(70);
    assert.equal(viewport.top, 1.25);
  });

  it('follows a stream until the user scrolls up, and again from the end', () => {
    let count = 50;
    const viewport = viewportOf(() => count, true);
    const topAfterGrowth = () => ((count += 10), viewport.top);
    assert.equal(topAfterGrowth(), 50);
    viewport.scrollBy(-20);
    assert.equal(topAfterGrowth(), 49);
    viewport.scrollBy(1000);
    assert.equal(topAfterGrowth(), 70);
  });
});
