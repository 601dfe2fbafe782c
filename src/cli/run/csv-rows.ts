import path from 'node:path';
import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';
import { CsvError, Parser } from 'csv-parse';
import { FileError } from '../../prepare/errors';
import type { Row } from '../../run/options';
import { countOf } from '../../units';
import type { TextReader } from './data-text';

const DELIMITERS = [',', ';', '\t', '|'];
/** Excel's way to name the delimiter. */
const DELIMITER_LINE = /^"?sep=(.)"?[ \t]*(?=[\r\n])/i;

type Mistake = (line: number, message: string) => FileError;

interface CsvRecord {
  readonly cells: readonly string[];
  /** Where the record ends. */
  readonly line: number;
}

/** The first line names the variables. Every value is text, so `007` and long ids stay as they are. */
export async function* csvRows(read: TextReader, file: string): AsyncGenerator<Row[]> {
  const mistake: Mistake = (line, message) =>
    new FileError(`Line ${line} of ${path.basename(file)} ${message}`, { location: { file, line } });
  let toRow: ((record: CsvRecord) => Row) | undefined;
  for await (const records of readRecords(read, mistake)) {
    const header = toRow ? undefined : records.shift();
    if (header) toRow = rowMaker(header, mistake);
    if (toRow) yield records.map(toRow);
  }
}

function rowMaker(header: CsvRecord, mistake: Mistake): (record: CsvRecord) => Row {
  const names = header.cells.map((name) => name.trim());
  const repeated = names.find((name, column) => name !== '' && names.indexOf(name) !== column);
  if (repeated) throw mistake(header.line, `names two columns ${repeated}.`);
  const width = names.findLastIndex(Boolean) + 1;
  return ({ cells, line }) => {
    if (cells.length < width || cells.slice(width).some(Boolean)) {
      throw mistake(
        line,
        `has ${countOf(cells.length, 'value')}, but line ${header.line} names ${countOf(width, 'column')}. The first line must name each column, and a value that holds the delimiter needs double quotes.`,
      );
    }
    const row = new Map<string, string>();
    for (const [column, name] of names.entries()) if (name) row.set(name, JSON.stringify(cells[column]));
    return row;
  };
}

/** The records that each piece of the text completes. */
async function* readRecords(read: TextReader, mistake: Mistake): AsyncGenerator<CsvRecord[]> {
  const records: CsvRecord[] = [];
  let lastLine = 0;
  let parser: Parser | undefined;
  const open = (start: string): Parser =>
    new Parser({
      delimiter: DELIMITER_LINE.exec(start)?.[1] ?? delimiterOf(start),
      record_delimiter: ['\r\n', '\n', '\r'],
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_records_with_empty_values: true,
      on_record: (cells: string[], { lines }) => void records.push({ cells, line: (lastLine = lines) }),
    }).on('error', () => undefined);
  try {
    for await (const piece of read()) {
      const text = parser ? piece : piece.replace(DELIMITER_LINE, '');
      parser ??= open(piece);
      await promisify(parser.write.bind(parser) as (text: string, done: (error?: Error | null) => void) => void)(text);
      yield records.splice(0);
    }
    if (parser) await finished(parser.end().resume());
    yield records;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw mistake(lastLine + 1, 'has a quoted value that does not end properly. Write a quote inside a value as "".');
  }
}

/** The most frequent one among the names. A single column has none, and gets the comma. */
function delimiterOf(text: string): string {
  const names = /\S.*/.exec(text)?.[0].replace(/"[^"]*"/g, '') ?? '';
  const count = (delimiter: string): number => names.split(delimiter).length;
  return DELIMITERS.reduce((best, delimiter) => (count(delimiter) > count(best) ? delimiter : best));
}
