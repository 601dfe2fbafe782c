import { messageOf } from '../errors';
import type { RowReader } from './row-reader';
import { comparePlaces, type Match, type Place, type Range } from './rows';
import { patternOf, spansIn, type Search, type Span } from './search';
import { withinSearchLimit } from './search-limit';
import { TimeSlice } from './time-slice';

const PAST_ROW = 1 << 20;

/** One search through the rows as they are shown. It keeps a count for each block, never a list of matches. */
export class Finder {
  /** The matches in the blocks that `countMore` has been through. */
  total = 0;
  /** Why the search has ended early. */
  failure: string | undefined;
  private readonly counts: number[] = [];
  /** How far the index had come at the last count. */
  private seen = { bytes: 0, blocks: 0 };
  private readonly pattern: RegExp;
  /** A word of the search: a block whose bytes lack it has no match. */
  private readonly word: RegExp | undefined;
  private isStopped = false;

  constructor(
    readonly reader: RowReader,
    readonly search: Search,
  ) {
    this.pattern = patternOf(search);
    const [longest] = (search.text.match(/[\w-]+/g) ?? []).sort((a, b) => b.length - a.length);
    const canSkip = longest !== undefined && !search.isRegex && reader.index.layout.keepsWords;
    this.word = canSkip ? new RegExp(longest, search.matchCase ? '' : 'i') : undefined;
  }

  get hasCountedAll(): boolean {
    if (this.failure !== undefined) return true;
    return this.seen.bytes === this.reader.index.indexedBytes && this.counts.length === this.seen.blocks;
  }

  stop(): void {
    this.isStopped = true;
  }

  /** Counts one more block. The last two are counted again when the index grows, as their rows may have. */
  countMore(): void {
    const { indexedBytes, summaries } = this.reader.index;
    if (this.seen.bytes !== indexedBytes) {
      for (const count of this.counts.splice(Math.max(0, this.seen.blocks - 2))) this.total -= count;
      this.seen = { bytes: indexedBytes, blocks: summaries.length };
    }
    const count = this.countIn(this.counts.length);
    this.counts.push(count);
    this.total += count;
  }

  /** The first match at or after a place, or the last one before it; goes round at the ends. */
  async next(from: Place, backwards: boolean): Promise<Match | undefined> {
    const { index } = this.reader;
    const blocks = index.summaries.length;
    const first = index.blockOf(from.row);
    const slice = new TimeSlice();
    for (let step = 0; step <= blocks && blocks > 0 && !this.isStopped; step++) {
      const number = (first + (backwards ? blocks - step : step)) % blocks;
      const matches = (this.counts[number] ?? this.countIn(number)) > 0 ? this.matchesIn(number) : [];
      const qualifies = ({ start }: Range): boolean => step > 0 || comparePlaces(start, from) < 0 === backwards;
      const at = backwards ? matches.findLastIndex(qualifies) : matches.findIndex(qualifies);
      const match = matches[at];
      if (match) return { ...match, ordinal: this.ordinalOf(number, at) };
      if (slice.isOver) await slice.pause();
    }
    return undefined;
  }

  /** For each of these rows, the columns that match. Matches that touch are joined. */
  marksOn(first: number, count: number): Span[][] {
    const { index } = this.reader;
    const marks = Array.from({ length: Math.max(0, Math.min(count, index.rowCount - first)) }, (): Span[] => []);
    if (marks.length === 0) return marks;
    // A match may run in from the row above.
    for (let number = index.blockOf(first - 1); number <= index.blockOf(first + marks.length - 1); number++) {
      for (const { start, end } of this.matchesIn(number)) {
        for (let row = start.row; row <= end.row; row++) {
          const span = { start: row === start.row ? start.column : 0, end: row === end.row ? end.column : PAST_ROW };
          const spans = marks[row - first];
          const touching = spans && (spans.at(-1)?.end ?? -1) >= span.start ? spans.pop() : undefined;
          spans?.push(touching ? { start: touching.start, end: Math.max(touching.end, span.end) } : span);
        }
      }
    }
    return marks;
  }

  private ordinalOf(number: number, at: number): number | undefined {
    if (number > this.counts.length) return undefined;
    return this.counts.slice(0, number).reduce((sum, count) => sum + count, at + 1);
  }

  private countIn(number: number): number {
    if (!this.mayMatchIn(number)) return 0;
    const block = this.reader.index.load(number);
    const own = this.reader.shown(block.print(false).toString());
    const text = own + this.overhangOf(number);
    if (this.search.isRegex) return this.spansIn(text, own.length).length;
    let count = 0;
    this.pattern.lastIndex = 0;
    while (this.pattern.test(text) && this.pattern.lastIndex - this.search.text.length < own.length) count++;
    return count;
  }

  private mayMatchIn(number: number): boolean {
    if (!this.word) return true;
    const text = this.reader.index.bytesAround(number).toString('latin1');
    return this.word.test(text) || (this.reader.readableEscapes && text.includes('\\u'));
  }

  /** The row after the block's last, if it is a piece of the same line, so that a match can run into it. */
  private overhangOf(number: number): string {
    const block = this.reader.index.load(number);
    const goesOn = block.count > 0 && block.count < block.rows.count && block.continues(block.count);
    return goesOn ? this.reader.shown(block.textOf(block.count)) : '';
  }

  private matchesIn(number: number): Range[] {
    const { firstRow } = this.reader.index.summary(number);
    const block = this.reader.index.load(number);
    const starts: number[] = [];
    let text = '';
    for (let at = 0; at < block.count; at++) {
      if (!block.continues(at)) text += '\n';
      starts.push(text.length);
      text += this.reader.shown(block.textOf(at));
    }
    const ownLength = text.length;
    const overhang = this.overhangOf(number);
    if (overhang !== '') starts.push(ownLength);
    let row = 0;
    const placeOf = (offset: number): Place => {
      while ((starts[row + 1] ?? Infinity) <= offset) row++;
      return { row: firstRow + row, column: offset - (starts[row] ?? 0) };
    };
    return this.spansIn(text + overhang, ownLength).map((span) => {
      const start = placeOf(span.start);
      const last = placeOf(span.end - 1);
      return { start, end: { row: last.row, column: last.column + 1 } };
    });
  }

  /** The matches that start in a block's own text. */
  private spansIn(text: string, ownLength: number): Span[] {
    if (this.failure !== undefined) return [];
    // A block may start in the middle of a line, where `^` must not match.
    const search = (): Span[] => [...spansIn(` ${text}`, this.pattern, text.startsWith('\n') ? 2 : 1)];
    try {
      return (this.search.isRegex ? withinSearchLimit(search) : search())
        .filter(({ start }) => start <= ownLength)
        .map(({ start, end }) => ({ start: start - 1, end: end - 1 }));
    } catch (error) {
      this.failure = messageOf(error);
      this.stop();
      return [];
    }
  }
}
