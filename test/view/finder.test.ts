import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Finder } from '../../src/view/finder';
import { LAYOUTS } from '../../src/view/indexed-body';
import { RowIndex } from '../../src/view/row-index';
import { RowReader } from '../../src/view/row-reader';
import { readerOf, RUNS, wholeText } from './support';

const TOP = { row: 0, column: 0 };

function counted(reader: RowReader, text: string, matchCase = false, isRegex = false) {
  const finder = new Finder(reader, { text, matchCase, isRegex });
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

  it('matches a regular expression within each line, and never as empty', () => {
    for (const blockBytes of [7, 2048, 1 << 16]) {
      const reader = readerOf(`ab 12\nAB 3\n\n${'x'.repeat(5000)}\né`, 'text', blockBytes);
      const totals = ['^ab', '\\d+$', '\\d*', '2\\sA', '^x', '^.', '^\\p{L}$'].map(
        (text) => counted(reader, text, false, true).total,
      );
      assert.deepEqual(totals, [2, 2, 2, 0, 1, 4, 1]);
    }
  });

  it('marks the matches of each row, also over a cut', () => {
    const finder = counted(readerOf(`a11b2\n${'x'.repeat(2046)}12345`, 'text'), '\\d+|b', true, true);
    const [first, cut, rest] = finder.marksOn(0, 100);
    assert.deepEqual(
      [first, cut.map(({ start }) => start), rest],
      [[{ start: 1, end: 5 }], [2046], [{ start: 0, end: 3 }]],
    );
  });

  it('gives up on a regular expression that would never end', async () => {
    const finder = counted(readerOf(`${'a'.repeat(60)}!`, 'text'), '(a+)+$', true, true);
    assert.match(finder.failure ?? '', /takes too long/);
    assert.equal(await finder.next(TOP, false), undefined);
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
