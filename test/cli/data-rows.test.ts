import assert from 'node:assert/strict';
import { readRows } from '../../src/cli/run/data-rows';
import { useCommand } from './support';

describe('--data', () => {
  const command = useCommand();
  const read = async (name: string, content: string | Buffer) => {
    command.write({ [name]: content });
    const rows = [];
    for await (const row of await readRows(command.folder.path(name))) rows.push(Object.fromEntries(row));
    return rows;
  };
  const ROWS = [
    { id: '"007"', name: '"Zoë, \\"Z\\""' },
    { id: '"2"', name: '""' },
  ];

  for (const [what, content] of Object.entries({
    commas: 'id,name\n007,"Zoë, ""Z"""\n2,\n',
    'semicolons, CRLF and a byte order mark': '\ufeffid;name\r\n007;"Zoë, ""Z"""\r\n2;',
    'tabs in UTF-16': Buffer.from('\ufeffid\tname\r\n007\t"Zoë, ""Z"""\r\n2\t\r\n', 'utf16le'),
    "Excel's sep= line": 'sep=|\nid|name\n007|"Zoë, ""Z"""\n2|',
    'spaces, empty rows and an empty last column': '\n id , name ,\n007, "Zoë, ""Z""" ,\n,,\n\n2,,\n',
  })) {
    it(`reads CSV with ${what}`, async () => assert.deepEqual(await read('rows.csv', content), ROWS));
  }

  it('keeps the numbers of JSON and JSON lines as written', async () => {
    const rows = [{ id: '9007199254740993123', tags: '[1.10]' }, {}];
    assert.deepEqual(await read('a.json', '[{"id": 9007199254740993123, "tags": [1.10]}, {},]'), rows);
    assert.deepEqual(await read('a.jsonl', '{"id": 9007199254740993123, "tags": [1.10]}\r\n\n{}\n'), rows);
  });

  for (const [name, content, message] of [
    ['a.csv', 'a,b\n1,2\n1,2,3', /Line 3 of a\.csv has 3 values, but line 1 names 2 columns/],
    ['a.csv', 'a,b\n1', /Line 2 of a\.csv has 1 value/],
    ['a.csv', 'a,b\n1,2\n"1,2\n3,4', /Line 3 of a\.csv has a quoted value that does not end/],
    ['a.csv', 'a,a\n1,2', /names two columns a/],
    ['a.csv', 'a,b\n', /has no rows/],
    ['a.csv', Buffer.from('a\ncaf\xe9', 'latin1'), /Line 2 of a\.csv has bytes that are not valid UTF-8/],
    ['a.json', '{"a": 1}', /must be an array of objects/],
    ['a.json', '[1]', /must be an array of objects/],
    ['a.json', '[\n{"a" 1}]', /not valid JSON at line 2/],
    ['a.json', '[]', /has no rows/],
  ] as const) {
    it(`refuses ${JSON.stringify(content.toString())}`, () => assert.rejects(read(name, content), message));
  }

  describe('a file that is read in pieces', () => {
    const notes = Array.from({ length: 20_000 }, (_, id) => ({
      id: String(id),
      note: `é😀 "}],\n// ${'x'.repeat(id % 70)}.`,
    }));
    const expected = notes.map(({ id, note }) => ({ id: JSON.stringify(id), note: JSON.stringify(note) }));
    const csv = `id;note\r\n${notes.map(({ id, note }) => `${id};"${note.replaceAll('"', '""')}"\r\n`).join('')}`;
    const lines = notes.map((row) => JSON.stringify(row));

    for (const [name, content] of Object.entries({
      'a.csv': csv,
      'wide.csv': Buffer.from(`\ufeff${csv}`, 'utf16le'),
      'a.json': `\ufeff[ // "{\n${lines.join(' /* } */ ,\n')},\n]\n`,
      'a.jsonl': lines.join('\r\n'),
    })) {
      it(`gives every row of ${name}`, async () => assert.deepEqual(await read(name, content), expected));
    }

    it('names the line of a late mistake', async () => {
      await assert.rejects(read('a.json', `[\n${lines.join(',\n')}\n{}]`), /at line 20002: comma expected/);
      await assert.rejects(read('a.json', `[\n${lines.join(',\n')}`), /at line 20001: close bracket/);
      await assert.rejects(read('a.csv', `${csv}1;2;3`), /Line 40002 of a\.csv has 3 values/);
      await assert.rejects(
        read('a.csv', Buffer.concat([Buffer.from(csv), Buffer.from([0xe9])])),
        /Line 40002 .* not valid UTF-8/,
      );
    });

    it('stops when the file changes under it', async () => {
      command.write({ 'a.csv': csv });
      const rows = await readRows(command.folder.path('a.csv'));
      await assert.rejects(async () => {
        for await (const row of rows) if (row.get('id') === '"0"') command.write({ 'a.csv': `${csv}1;2` });
      }, /a\.csv was changed during the run/);
    });
  });

  it('names the columns when a variable is missing', async () => {
    command.write({ 'rows.csv': 'ID,Name\n1,a' });
    const { status, stderr } = await command.run('GET $BASE/{{id}}', ['--data', 'rows.csv']);
    assert.equal(status, 2);
    assert.match(stderr, /The variables of rows\.csv are: ID, Name\./);
  });

  it('does not name the columns when a value is there but does not fit', async () => {
    command.write({ 'rows.csv': 'id\n007' });
    const request = 'POST $BASE/\nContent-Type: application/json\n\n{"id": {{id}}}';
    const { status, stderr } = await command.run(request, ['--data', 'rows.csv']);
    assert.equal(status, 2);
    assert.doesNotMatch(stderr, /The variables of/);
  });

  it('runs the file for each row, with values that stay values', async () => {
    command.write({ 'rows.csv': 'id,name\n1,"say ""hi"""\n2,{{id}}' });
    const text = 'POST $BASE/{{id}}\nContent-Type: application/json\n\n{"name": "{{name}}"}';
    const { stdout } = await command.run(text, ['--data', 'rows.csv']);
    assert.deepEqual(
      command.server.seen.map(({ url, body }) => [url, JSON.parse(body).name]),
      [
        ['/1', 'say "hi"'],
        ['/2', '{{id}}'],
      ],
    );
    assert.equal(stdout, '{"ok":true}\n{"ok":true}');
  });
});
