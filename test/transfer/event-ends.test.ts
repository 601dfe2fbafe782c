import assert from 'node:assert/strict';
import { createParser } from 'eventsource-parser';
import fc from 'fast-check';
import { eventEndsFor } from '../../src/transfer/event-ends';

/** The text up to the end of event number `limit`, when it arrives in chunks of these sizes. */
function upTo(type: string, text: string, limit: number, sizes: number[]) {
  const ends = eventEndsFor(type)!;
  const bytes = Buffer.from(text);
  for (let at = 0, turn = 0; at < bytes.length;) {
    const chunk = bytes.subarray(at, at + sizes[turn++ % sizes.length]);
    const end = ends.scan(chunk, limit);
    if (ends.count === limit) return bytes.toString('utf8', 0, at + end);
    at += chunk.length;
  }
  return undefined;
}

function eventsIn(text: string) {
  const events: string[] = [];
  // A return at the very end could be half of a CRLF to the parser.
  createParser({ onEvent: ({ data }) => events.push(data) }).feed(text.replace(/^\ufeff/, '').replace(/\r$/, '\r\n'));
  return events;
}

describe('the ends of events', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });
  const limit = fc.integer({ min: 1, max: 4 });

  it('are where a parser of server-sent events finds them, in any chunks', () => {
    const line = fc.constantFrom(
      '',
      '',
      '',
      'data: é',
      'data:x',
      'data:',
      'data',
      ': ping',
      'id: 1',
      'dat',
      'datum: 1',
      'data x',
    );
    const stream = fc
      .tuple(
        fc.constantFrom('', '\ufeff'),
        fc.array(line, { minLength: 20, maxLength: 40 }),
        fc.constantFrom('\n', '\r\n', '\r'),
      )
      .map(([mark, lines, end]) => mark + lines.map((text) => text + end).join(''));
    fc.assert(
      fc.property(stream, limit, sizes, (text, count, chunking) => {
        const kept = upTo('text/event-stream', text, count, chunking);
        const all = eventsIn(text);
        assert.equal(kept, upTo('text/event-stream', text, count, [Infinity]));
        assert.deepEqual(kept && eventsIn(kept), all.length < count ? undefined : all.slice(0, count));
        if (kept) assert.match(kept, /[^\r\n](\n\n|\r\r|\r\n\r\n)$/);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('are after each line of NDJSON that is not blank, in any chunks', () => {
    const lines = fc.array(fc.constantFrom('\n', ' \r\n', '{"a":"é"}\n', ' 1\r\n'), { minLength: 5 });
    fc.assert(
      fc.property(lines, limit, sizes, (all, count, chunking) => {
        const last = all.flatMap((text, index) => (text.trim() ? index : []))[count - 1];
        const expected = last === undefined ? undefined : all.slice(0, last + 1).join('');
        assert.equal(upTo('application/x-ndjson', all.join(''), count, chunking), expected);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
