import assert from 'node:assert/strict';
import { Spool } from '../../src/body/spool';
import { firstScreenOf } from '../../src/view/first-screen';

const screenOf = (text: string) =>
  firstScreenOf(Spool.ofBytes(Buffer.from(text)), { layout: 'json', readableEscapes: true });

describe('firstScreenOf', () => {
  it('is final for a small body', async () => {
    const { isFinal, head } = await screenOf('["\\u00e9"]');
    assert.deepEqual([isFinal, head?.map(({ text }) => text)], [true, ['[', '"é"', ']']]);
  });

  it('reads only the start of a large body, and does not take its cut for a fault', async () => {
    const { layout, isFinal, indexedBytes, head } = await screenOf(`[${'1,'.repeat(100_000)}1]`);
    assert.deepEqual([layout, isFinal, indexedBytes, head?.length], ['json', false, 16_384, 100]);
  });

  it('shows invalid JSON as text at once', async () => {
    const { layout, head } = await screenOf('{"a": 1');
    assert.deepEqual([layout, head?.[0].text], ['text', '{"a": 1']);
  });
});
