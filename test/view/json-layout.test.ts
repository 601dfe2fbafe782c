import assert from 'node:assert/strict';
import fc from 'fast-check';
import { withReadableEscapes } from '../../src/view/json-layout';
import { arrivals, blockSizes, jsonTexts, readerOf, RUNS, wholeText } from './support';

const withoutSpacing = (json: string) => json.replace(/("(?:[^"\\]|\\.)*")|\s+/g, '$1');

describe('the JSON layout', () => {
  it('changes only whitespace outside strings, however the bytes are divided', () => {
    fc.assert(
      fc.property(jsonTexts, blockSizes, arrivals, (json, blockBytes, steps) => {
        const formatted = wholeText(readerOf(json, 'json', blockBytes, steps));
        assert.equal(withoutSpacing(formatted), withoutSpacing(json));
        assert.equal(formatted, wholeText(readerOf(json, 'json', 1 << 16)));
      }),
      RUNS,
    );
  });

  it('lays a value out as JSON.stringify does', () => {
    fc.assert(
      fc.property(fc.jsonValue({ stringUnit: 'grapheme' }), blockSizes, (value, blockBytes) => {
        assert.equal(wholeText(readerOf(JSON.stringify(value), 'json', blockBytes)), JSON.stringify(value, null, 2));
      }),
      RUNS,
    );
  });

  it('keeps digits, key order and duplicate keys, and drops a byte order mark', () => {
    const text = wholeText(readerOf('\ufeff{"b":9007199254740993123,"2":1.10,"b":[ ]}', 'json'));
    assert.equal(text, '{\n  "b": 9007199254740993123,\n  "2": 1.10,\n  "b": []\n}');
  });

  it('cuts a long string into rows of one line, never inside a character or an escape', () => {
    const rows = readerOf(`["${'😀\\u00e9'.repeat(3000)}",1]`, 'json').rows(1, 100);
    const pieces = rows.filter((row) => row.line === 2);
    assert.ok(pieces.length > 10);
    for (const { text } of pieces) assert.match(text, /^"?(😀|\\u00e9){1,500}(",)?$/u);
    assert.deepEqual([pieces[0].continues, pieces[1].continues, rows.at(-2)?.line], [false, true, 3]);
  });

  it('stops indenting very deep nesting', () => {
    const reader = readerOf('['.repeat(100_000) + ']'.repeat(100_000), 'json');
    const text = reader.text({ start: { row: 99_998, column: 0 }, end: { row: 99_999, column: 2 } });
    assert.equal(text, `${' '.repeat(128)}[\n${' '.repeat(128)}[]`);
  });

  it('formats each line of NDJSON', () => {
    assert.equal(wholeText(readerOf('{"a":1}\n2\r\n\n"x"\n', 'json-lines')), '{\n  "a": 1\n}\n2\n"x"');
  });

  it('makes escapes readable without changing the JSON', () => {
    const json = String.raw`"\u00e9\ud83d\ude00 \\u00e9 \u0022\u005c\u000a\u202e\ud800"`;
    assert.equal(withReadableEscapes(json), `"é😀 ${String.raw`\\u00e9 \u0022\u005c\u000a\u202e\ud800"`}`);
    assert.equal(JSON.parse(withReadableEscapes(json)), JSON.parse(json));
  });
});
