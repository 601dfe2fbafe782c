import assert from 'node:assert/strict';
import { KeptResults } from '../../../src/editor/results/kept-results';

describe('KeptResults', () => {
  it('lets go of the oldest passing bodies first, and of all at the end', () => {
    const held = new Set();
    const results = new KeptResults();
    const keep = (id, outcome) => {
      const hold = () => (held.add(id), () => held.delete(id));
      results.keep(id, { outcome, response: { body: { size: 90_000_000, hold } } });
    };
    keep('a', 'failed');
    keep('b', 'passed');
    keep('c', 'passed');
    assert.deepEqual([...held], ['a', 'c']);
    assert.equal(results.get('b'), undefined);
    results.dispose();
    assert.equal(held.size, 0);
  });
});
