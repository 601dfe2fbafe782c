import assert from 'node:assert/strict';
import fc from 'fast-check';
import { query } from 'json-p3';
import { formatJsonPath } from '../../src/query/format-path';
import { compileJsonPath, findJson, readMatch, selectJson, sourceOf } from '../../src/query/json-path';

const SHOP = `{ "id": 9007199254740993123, "a-b": "", "$ref": "r", "price": 1.10, "note": "caf\\u00e9 \\"x\\"",
  "items": [ {"id": 9007199254740993, "tag": "x", "sizes": [1, 2]}, {"id": 9007199254740992, "tag": "y", "sizes": []} ] }`;

const texts = async (path, json = SHOP) => (await selectJson(json, path)).map((match) => match.text);

describe('JSONPath', () => {
  for (const [path, expected] of Object.entries({
    '$.id': ['9007199254740993123'],
    price: ['1.10'],
    '$.a-b': [''],
    $ref: ['r'],
    note: ['café "x"'],
    'items[0].tag': ['x'],
    '$.items.[1].tag': ['y'],
    'items.1.tag': ['y'],
    'items[-1].tag': ['y'],
    'items[(@.length-1)].tag': ['y'],
    'items.length': ['2'],
    'items.length()': ['2'],
    'items[*].sizes.length': ['2', '0'],
    'items[0].sizes': ['[1, 2]'],
    "items[?(@.tag=='y')].id": ['9007199254740992'],
    "items[?(@.tag === 'y')].id": ['9007199254740992'],
    'items[?@.id == 9007199254740993].tag': ['x'],
    'items[?@.id < 9007199254740993].tag': ['y'],
    'items[?(@.sizes.length > 0)].tag': ['x'],
    "items[?match(@.tag, '[x]')].tag": ['x'],
    '$..tag': ['x', 'y'],
    'items[2]': [],
    'id.more': [],
    constructor: [],
  })) {
    it(`selects ${path}`, async () => assert.deepEqual(await texts(path), expected));
  }

  for (const path of ['$.items[', '$.', "$['a]", '$[?(@.a ==)]', '$[(process.exit())]', '$[?eval(@)]', '$[0]x']) {
    it(`refuses ${path}`, () => assert.rejects(selectJson(SHOP, path), { name: 'PathError' }));
  }

  it('says why a text is not JSON', async () => {
    await assert.rejects(selectJson('', 'a'), /not valid JSON: it is empty/);
    await assert.rejects(selectJson('{"a": 1', 'a'), { name: 'MalformedDataError' });
  });

  it('stops a pattern that backtracks without end', async () => {
    const json = JSON.stringify(['a'.repeat(60)]);
    await assert.rejects(selectJson(json, "$[?match(@, '(a+)+b')]"), /takes too long/);
  });

  it('agrees with json-p3 on standard paths', async () => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(0, 1, 2.5, -1, 'a', 'é"]\\', '', true, false, null),
        fc.array(tie('value'), { maxLength: 5 }),
        fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('value'), { noNullPrototype: true }),
      ),
    }));
    const segment = fc.constantFrom(
      ...['.a', '.*', '..a', '..*', '..[0]', '[1]', '[-1]', "['b','a',0]", '[1:]', '[:-1]', '[::2]', '[::-1]'],
      ...['[3:0:-2]', '[-9:9]', '[::0]', '[?@.a]', '[?!@.b]', '[?@ > 0]', "[?@ <= 'a']", '[?@.a == @.b]'],
      ...[
        '[?@ != $[0]]',
        '[?length(@) == 1]',
        '[?count(@.*) > 1 || @ == null]',
        '[?value(@..a) == 1]',
        '[?@[?@ == true]]',
      ],
    );
    const property = fc.asyncProperty(value, fc.array(segment, { maxLength: 3 }), async (data, segments) => {
      const path = `$${segments.join('')}`;
      const json = JSON.stringify(data, null, segments.length % 2);
      const found = (await selectJson(json, path)).map((match) => JSON.parse(match.json));
      assert.deepEqual(found, query(path, JSON.parse(json)).values());
    });
    await fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it('finds any key by its formatted path', async () => {
    const key = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'\\"\'{}[]., ?\n') }));
    const property = fc.asyncProperty(key, async (name) => {
      const path = formatJsonPath([name, 0]);
      assert.doesNotMatch(path, /[{}\n]/);
      assert.deepEqual(await texts(path, JSON.stringify({ [name]: [7] })), ['7']);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  describe('on a large body', () => {
    const rows = Array.from({ length: 40_000 }, (_, id) => ({ id, 'é\\': `"\\${'é'.repeat(id % 23)}` }));
    const bytes = Buffer.from(`\ufeff${JSON.stringify({ rows, last: 39_998 })}`);

    async function find(path, options = {}) {
      const reads = [];
      const read = (start, end) => (reads.push(end - start), sourceOf(bytes).read(start, end));
      const ranges = [];
      for await (const range of findJson({ read }, await compileJsonPath(path), options)) ranges.push(range);
      return { ranges, reads };
    }

    it('reads through a small window', async () => {
      const { ranges, reads } = await find("rows[*]['é\\\\']");
      const matches = await Promise.all(ranges.map((range) => readMatch(sourceOf(bytes), range)));
      assert.deepEqual(
        matches.map(({ text }) => text),
        rows.map((row) => row['é\\']),
      );
      assert.ok(Math.max(...reads) < bytes.length / 4);
    });

    it('filters by a value that comes later', async () => {
      assert.deepEqual(
        (await find('rows[?@.id > $.last]')).ranges.map(({ keys }) => keys),
        [['rows', 39_999]],
      );
    });

    it('reads no further than the limit needs', async () => {
      assert.equal((await find('rows[*].id', { limit: 1 })).reads.length, 1);
    });

    it('can be cancelled', () => assert.rejects(find('$..id', { signal: AbortSignal.abort() }), /Cancelled/));
  });
});
