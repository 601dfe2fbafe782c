import assert from 'node:assert/strict';
import { findRecorded } from '../../src/history/recorded-request';
import { sourceOf } from '../../src/run/source';
import { parse } from '../../src/syntax/parser';

/** The place, in the later text, of the request that had that place in the earlier. */
function follow(earlier: string[], index: number, later: string[]) {
  const [before, after] = [earlier, later].map((blocks) => parse(blocks.join('\n\n')));
  const found = findRecorded(after, sourceOf('/a.http', before, before.requests[index]));
  return found && after.requests.indexOf(found);
}

const post = (body: string, title = '') => `### ${title}\nPOST /items\n\n${body}`;

describe('finding the request of a history entry', () => {
  it('finds it when it has been edited, or renamed, but not both', () => {
    assert.equal(follow([post('1', 'a')], 0, [post('0', 'z'), post('2', 'a')]), 1);
    assert.equal(follow([post('1')], 0, [post('0', 'z'), post('1', 'b')]), 1);
    assert.equal(follow([post('1', 'a')], 0, [post('2', 'b')]), undefined);
  });

  it('tells requests of one URL apart by their text, whatever their order', () => {
    assert.equal(follow([post('1'), post('2')], 0, [post('0'), post('2'), post('1')]), 2);
    assert.equal(follow([post('1'), post('2')], 1, [post('2')]), 0);
    assert.equal(follow([post('1'), post('2')], 1, [post('1')]), undefined);
    assert.equal(follow([post('1'), post('2')], 0, [post('2'), post('3')]), undefined);
  });

  it('does not take the one that is left of a URL or title for the one that was deleted', () => {
    assert.equal(follow([post('1'), post('2')], 0, [post('2')]), undefined);
    assert.equal(follow([post('1', 'a'), post('2', 'a')], 0, [post('2', 'a')]), undefined);
    assert.equal(follow([post('1'), post('2')], 0, [post('1')]), 0);
  });

  it('does not choose between two that it may have been renamed to', () => {
    assert.equal(follow([post('1', 'a')], 0, [post('1', 'b'), post('1', 'c')]), undefined);
  });
});
