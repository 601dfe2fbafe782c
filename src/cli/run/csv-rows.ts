import path from 'node:path';
import { CsvError, parse } from 'csv-parse/sync';
import { FileError } from '../../prepare/errors';
import { countOf } from '../../units';
import type { Row } from './data-rows';

const DELIMITERS = [',', ';', '\t', '|'];
/** Excel's way to name the delimiter. */
const DELIMITER_LINE = /^"?sep=(.)"?[ \t]*(?=[\r\n])/i;

interface CsvRecord {
  readonly cells: readonly string[];
  /** Where the record ends. */
  readonly line: number;
}

/** The first line names the variables. Every value is text, so `007` and long ids stay as they are. */
export function csvRows(text: string, file: string): Row[] {
  const mistake = (line: number, message: string): FileError =>
    new FileError(`Line ${line} of ${path.basename(file)} ${message}`, { location: { file, line } });
  const [header, ...records] = readRecords(text, mistake);
  if (!header) return [];
  const names = header.cells.map((name) => name.trim());
  const repeated = names.find((name, column) => name !== '' && names.indexOf(name) !== column);
  if (repeated) throw mistake(header.line, `names two columns ${repeated}.`);
  const width = names.findLastIndex(Boolean) + 1;
  return records.map(({ cells, line }) => {
    if (cells.length < width || cells.slice(width).some(Boolean)) {
      throw mistake(
        line,
        `has ${countOf(cells.length, 'value')}, but line ${header.line} names ${countOf(width, 'column')}. The first line must name each column, and a value that holds the delimiter needs double quotes.`,
      );
    }
    return new Map(names.flatMap((name, column) => (name ? [[name, JSON.stringify(cells[column])]] : [])));
  });
}

function readRecords(text: string, mistake: (line: number, message: string) => FileError): CsvRecord[] {
  const records: CsvRecord[] = [];
  try {
    parse(text.replace(DELIMITER_LINE, ''), {
      delimiter: DELIMITER_LINE.exec(text)?.[1] ?? delimiterOf(text),
      record_delimiter: ['\r\n', '\n', '\r'],
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_records_with_empty_values: true,
      on_record: (cells: string[], { lines }) => void records.push({ cells, line: lines }),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw mistake(
      (records.at(-1)?.line ?? 0) + 1,
      'has a quoted value that does not end properly. Write a quote inside a value as "".',
    );
  }
  return records;
}

/** The most frequent one among the names. A single column has none, and gets the comma. */
function delimiterOf(text: string): string {
  const names = /\S.*/.exec(text)?.[0].replace(/"[^"]*"/g, '') ?? '';
  const count = (delimiter: string): number => names.split(delimiter).length;
  return DELIMITERS.reduce((best, delimiter) => (count(delimiter) > count(best) ? delimiter : best));
}
