import assert from 'node:assert/strict';
import fc from 'fast-check';
import { offsetInCell, type Delimiter } from '../../src/view/table/cells';
import { delimiterIn } from '../../src/view/table/delimiter';
import { recordsFrom } from '../../src/view/table/records';
import { ServedTable } from '../../src/view/table/served-table';
import type { ViewStatus } from '../../src/view/protocol';
import type { Match } from '../../src/view/rows';
import { useFolder } from '../support/files';
import { arrivals, blockSizes, readerOf, RUNS } from './support';

const START = { row: 0, column: 0 };
const cell = fc
  .tuple(
    fc.array(fc.constantFrom('a', 'é', '😀', '"', ',', '\n', '\r\n', ' '), { maxLength: 4 }),
    fc.constantFrom(1, 1, 1, 900),
  )
  .map(([pieces, times]) => pieces.join('').repeat(times));
const records = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 8 });
const written = (text: string) => (/^"|[,\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

describe('a table', () => {
  const folder = useFolder();
  const tables: ServedTable[] = [];
  afterEach(() => tables.splice(0).forEach((table) => table.close()));

  function open(text: string, delimiter: Delimiter = ',') {
    const name = `${tables.length}.csv`;
    folder.write({ [name]: text });
    return new Promise<{ table: ServedTable; status: ViewStatus }>((resolve) => {
      const options = { layout: 'table', readableEscapes: false, delimiter } as const;
      const table = new ServedTable(
        folder.path(name),
        undefined,
        options,
        (status) => status.isFinal && resolve({ table, status }),
      );
      tables.push(table);
      table.grow({ size: Buffer.byteLength(text), state: 'whole' });
    });
  }

  it('has the cells that were written, however the body arrives', () => {
    const ends = fc.constantFrom('\n', '\r\n', '\r');
    fc.assert(
      fc.property(
        records,
        ends,
        fc.constantFrom('', '\ufeff', 'sep=,\n', '\ufeffsep=,\r\n'),
        blockSizes,
        arrivals,
        (rows, end, mark, block, steps) => {
          const text = mark + rows.map((row) => row.map(written).join(',') + end).join('');
          const { index } = readerOf(text, 'table', block, steps);
          for (const first of rows.keys()) {
            assert.deepEqual(
              Array.from(recordsFrom(index, first, Infinity), ({ cells }) => cells),
              rows.slice(first),
            );
          }
        },
      ),
      RUNS,
    );
  });

  it('takes the delimiter that divides the records alike', () => {
    const cases = [
      ['a;b\n1,5;2,5\n3;4', ';'],
      ['price, net;tax\n1;2\n3;4', ';'],
      ['"a;b;c",d\n"1;\n2;3",4', ','],
      ['a\tb\n', '\t'],
      ['a|b|c\n1|2|3', '|'],
      ['alone\n1;2', ','],
      ['sep=;\r\na,b;c,d', ';'],
      ['\nid;name', ';'],
      ['Sales 2024\n\nid;price\n1;2,5\n2;3', ';'],
      ['tags\na;b\nc\nd;e\nf', ','],
    ];
    for (const [head, delimiter] of cases) assert.equal(delimiterIn(head), delimiter, head);
  });

  it('copies one cell as it is, and a block of cells for a spreadsheet', async () => {
    const { table, status } = await open('a;b;c\n1;"x\n""y""";3\n4\n', ';');
    assert.equal(status.rowCount, 3);
    assert.equal(table.text({ start: { row: 1, column: 1 }, end: { row: 1, column: 1 } }), 'x\n"y"');
    assert.equal(table.text({ start: { row: 0, column: 2 }, end: { row: 2, column: 1 } }), 'b\tc\n"x\n""y"""\t3\n');
  });

  it('finds the text of cells, match by match, in rows of any width', async () => {
    const { table } = await open(`h\n${'cell,'.repeat(3000)}"a ""hit"", a ""hit"""\n"""hit"""\n`);
    const search = { text: '"hit"', matchCase: false };
    const placeOf = (match?: Match) =>
      match && [match.start.row, Math.floor(match.start.column), offsetInCell(match.start.column)];
    let match: Match | undefined;
    for (const expected of [
      [1, 3000, 2],
      [1, 3000, 11],
      [2, 0, 0],
      [1, 3000, 2],
    ]) {
      match = await table.find(search, match?.end ?? START, false);
      assert.deepEqual(placeOf(match), expected);
    }
    assert.deepEqual(placeOf(await table.find(search, match!.start, true)), [2, 0, 0]);
    await table.find({ text: '^a\\b', matchCase: false, isRegex: true }, START, false);
    assert.deepEqual(
      table.marks(0).map((spans) => spans.map(({ start }) => start)),
      [[], [3000], []],
    );
  });

  it('draws a part of what is very long or wide, and copies all of it', async () => {
    const long = 'x'.repeat(1_500_000);
    const { table } = await open(`${long},b\n${','.repeat(20_000)}\nlast`);
    const [first, second, third] = table.rows(0, 100).map(({ cells }) => cells!);
    assert.deepEqual(first, [`${'x'.repeat(1000)}…`, '…']);
    assert.deepEqual([second.length, second.at(-1), third], [16_385, '…', ['last']]);
    assert.equal(table.text({ start: START, end: START }), long);
  });

  it('says that a quote is never closed', async () => {
    const { table, status } = await open('a,5" disk\n"open,1\n2,3\n');
    assert.match(status.notice ?? '', /never closed/);
    assert.deepEqual(
      table.rows(0, 100).map(({ cells }) => cells),
      [['a', '5" disk'], ['open,1\n2,3\n']],
    );
  });
});
