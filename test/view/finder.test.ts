import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Finder } from '../../src/view/finder';
import { LAYOUTS } from '../../src/view/indexed-body';
import { RowIndex } from '../../src/view/row-index';
import { RowReader } from '../../src/view/row-reader';
import { readerOf, RUNS, wholeText } from './support';

const TOP = { row: 0, column: 0 };

function counted(reader: RowReader, text: string, matchCase = false) {
  const finder = new Finder(reader, { text, matchCase });
  while (!finder.hasCountedAll) finder.countMore();
  return finder;
}

describe('Finder', () => {
  it('visits every match of the text as it is shown, in order, in both directions', async () => {
    const searches = fc.constantFrom('a', '": ', 'null', '1', '[]');
    await fc.assert(
      fc.asyncProperty(
        fc.json({ maxDepth: 3 }),
        fc.integer({ min: 8, max: 90 }),
        searches,
        async (json, size, text) => {
          const reader = readerOf(json, 'json', size);
          const finder = counted(reader, text, true);
          assert.equal(finder.total, wholeText(reader).split(text).length - 1);
          for (let ordinal = 1, from = TOP; ordinal <= finder.total; ordinal++) {
            const match = await finder.next(from, false);
            assert.ok(match);
            assert.deepEqual([match.ordinal, reader.text(match)], [ordinal, text]);
            assert.equal((await finder.next(match.start, true))?.ordinal, ordinal - 1 || finder.total);
            from = match.end;
          }
        },
      ),
      { ...RUNS, numRuns: 100 },
    );
  });

  it('finds a match that runs over a cut in a long line, at any block size', async () => {
    for (const blockBytes of [100, 2048, 2050, 1 << 16]) {
      const reader = readerOf(`${'x'.repeat(2045)}Needle${'x'.repeat(3000)}`, 'text', blockBytes);
      const match = await counted(reader, 'needle').next(TOP, false);
      assert.deepEqual(match, { start: { row: 0, column: 2045 }, end: { row: 1, column: 3 }, ordinal: 1 });
      assert.equal(counted(reader, 'needle', true).total, 0);
    }
  });

  it('searches readable escapes when they are shown', () => {
    const { index } = readerOf('["\\u0063af\\u00e9"]', 'json');
    assert.equal(counted(new RowReader(index, true), 'café').total, 1);
    assert.equal(counted(new RowReader(index, false), 'café').total, 0);
  });

  it('keeps its count right while the body grows', () => {
    const bytes = Buffer.from('tick tock\n'.repeat(3000));
    const index = new RowIndex(LAYOUTS.text, (target, at) => bytes.copy(target, 0, at), 4096);
    const finder = new Finder(new RowReader(index), { text: 'tock', matchCase: false });
    for (let size = 7; index.indexedBytes < bytes.length; size = Math.min(bytes.length, size + 333)) {
      index.extend(size);
      while (!finder.hasCountedAll) finder.countMore();
    }
    assert.equal(finder.total, 3000);
  });
});
