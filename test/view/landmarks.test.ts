import assert from 'node:assert/strict';
import fc from 'fast-check';
import { findBookmark, landmarkOf } from '../../src/view/landmarks';
import type { RowReader } from '../../src/view/row-reader';
import type { LayoutName } from '../../src/view/rows';
import { blockSizes, jsonTexts, readerOf, RUNS } from './support';

const rowsOf = (reader: RowReader) => [...reader.from(0)].map(({ text }) => text);

/** The texts of the rows that the top row and the folds of one body are in another. */
async function carried(
  layout: LayoutName,
  before: string,
  after: string,
  top: string,
  closed: string[] = [],
  opened?: string[],
) {
  const [old, now] = [readerOf(before, layout, 64), readerOf(after, layout, 64)];
  const mark = (text: string) => landmarkOf(old.index, rowsOf(old).indexOf(text));
  const bookmark = { top: mark(top), closed: closed.map(mark), foldsAll: !!opened, opened: opened?.map(mark) ?? [] };
  const { topRow, folds } = (await findBookmark(now.index, bookmark, true))!;
  return [topRow, ...folds.map(({ row }) => row)].map((row) => rowsOf(now)[row]);
}

describe('a bookmark', () => {
  it('finds every row of the same body again', () =>
    fc.assert(
      fc.asyncProperty(jsonTexts, blockSizes, fc.nat(), async (json, size, seed) => {
        const { index } = readerOf(json, 'json', size);
        const row = seed % index.rowCount;
        const found = await findBookmark(
          index,
          { top: landmarkOf(index, row), foldsAll: false, closed: [], opened: [] },
          true,
        );
        assert.equal(found?.topRow, row);
      }),
      RUNS,
    ));

  it('follows members that have moved or changed, and drops the fold of one that is gone', async () => {
    const before = '{"a":[1],"gone":{"x":1},"list":[{"id":1},{"id":2,"at":5}]}';
    const after = '{"new":{"x":1},"list":[{"id":1,"more":[1,2]},{"at":6,"id":2}],"a":[1,2,3]}';
    assert.deepEqual(await carried('json', before, after, '"at": 5', ['"a": [', '"gone": {']), ['"at": 6,', '"a": [']);
  });

  it('folds the new items too after "Fold all", but for those that were opened', async () => {
    const found = await carried('json', '{"a":[1],"b":[2]}', '{"c":[3],"a":[1],"b":[2]}', '{', [], ['"b": [']);
    assert.deepEqual(found, ['{', '"c": [', '"a": [']);
  });

  it('follows elements and lines of text', async () => {
    assert.deepEqual(
      await carried('xml', '<r><a t="1"><b/></a><c>1</c></r>', '<r><z/><a t="2"><b/></a><c>2</c></r>', '<c>1</c>', [
        '<a t="1">',
      ]),
      ['<c>2</c>', '<a t="2">'],
    );
    assert.deepEqual(await carried('text', 'a\nb\nc', 'new\nnewer\na\nb\nc', 'b'), ['b']);
  });

  it('goes to the end of a list that has become much shorter, but waits for one that is still arriving', async () => {
    const list = (length: number) => JSON.stringify([...Array(length).keys()]);
    assert.deepEqual(await carried('json', list(3000), list(10), '2500,'), [']']);
    const top = landmarkOf(readerOf(list(3000), 'json').index, 2500);
    const { index } = readerOf(list(3000).slice(0, 5000), 'json');
    assert.equal(await findBookmark(index, { top, foldsAll: false, closed: [], opened: [] }, false), undefined);
  });
});
