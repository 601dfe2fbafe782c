import assert from 'node:assert/strict';
import fc from 'fast-check';
import { arrivals, blockSizes, readerOf, RUNS, wholeText } from './support';

describe('the text layout', () => {
  it('shows every line as it came, however the bytes are divided', () => {
    const texts = fc.array(fc.constantFrom('a', ' ', '\n', '\r', '\r\n', '€'.repeat(700), 'x'.repeat(2047)));
    fc.assert(
      fc.property(texts, blockSizes, arrivals, (parts, blockBytes, steps) => {
        const text = parts.join('');
        const expected = text.replace(/\r\n?/g, '\n').replace(/\n$/, '');
        assert.equal(wholeText(readerOf(text, 'text', blockBytes, steps)), expected);
      }),
      RUNS,
    );
  });

  it('cuts bytes that are not UTF-8 into rows too', () => {
    const rows = readerOf(Buffer.alloc(10_000, 0x80), 'text').rows(0, 10);
    assert.equal(rows.length, 5);
    assert.equal(rows.map((row) => row.text).join(''), '\ufffd'.repeat(10_000));
  });
});

describe('the hex layout', () => {
  it('shows sixteen bytes to a row, with their offset and their ASCII', () => {
    const rows = readerOf(Buffer.from('Reqline\0\xff\n~ 0123456', 'latin1'), 'hex', 5).rows(0, 9);
    assert.deepEqual(
      rows.map(({ offset, text }) => [offset, text]),
      [
        [0, '52 65 71 6c 69 6e 65 00  ff 0a 7e 20 30 31 32 33  Reqline...~ 0123'],
        [16, `34 35 36${' '.repeat(42)}456`],
      ],
    );
  });
});
