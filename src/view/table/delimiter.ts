import type { ReceivedBody } from '../../body/response';
import { arrivalOf } from '../arrival';
import { DELIMITERS, type Delimiter } from './cells';

const SAMPLE_BYTES = 16 * 1024;
const QUOTED_CELL = /(?<=^|[,;\t|\r\n])"(?:[^"]|"")*(?:"|$)/g;

/** Of UTF-8. Waits for the end of the first line, and no longer. */
export async function delimiterOf(body: ReceivedBody, signal: AbortSignal): Promise<Delimiter> {
  for (;;) {
    const isAll = body.state !== 'arriving' || body.size >= SAMPLE_BYTES;
    const head = await body.read(0, SAMPLE_BYTES);
    if (isAll || head.includes('\n')) return delimiterIn(new TextDecoder().decode(head));
    await arrivalOf(body, head.length + 1, signal);
  }
}

/**
 * The one that a `sep=` line names. Else the one that the most records have as often as the first has; then the one
 * that gives more columns.
 */
export function delimiterIn(head: string): Delimiter {
  const records = head
    .replace(QUOTED_CELL, '_')
    .split(/[\r\n]+/)
    .filter(Boolean);
  const named = DELIMITERS.find((delimiter) => records[0] === `sep=${delimiter}`);
  if (named) return named;
  // Lines without any delimiter are a title, if all that follow them have one.
  const isDivided = (record: string): boolean => DELIMITERS.some((delimiter) => record.includes(delimiter));
  const below = records.slice(Math.max(0, records.findIndex(isDivided)));
  const [first = '', ...others] = below.length > 2 && below.slice(0, -1).every(isDivided) ? below : records;
  const scoreOf = (delimiter: Delimiter): [number, number] => {
    const columns = first.split(delimiter).length;
    const alike = others.filter((record) => record.split(delimiter).length === columns).length;
    return [columns > 1 ? alike + 1 : 0, columns];
  };
  const scored = DELIMITERS.map((delimiter) => ({ delimiter, score: scoreOf(delimiter) }));
  return scored.sort(({ score: a }, { score: b }) => b[0] - a[0] || b[1] - a[1])[0]!.delimiter;
}
