import { messageOf } from '../errors';
import { BodyFile } from './body-file';
import type { Bookmark, FoundBookmark, Landmark } from './bookmark';
import { Finder } from './finder';
import { IndexedBody } from './indexed-body';
import { describeValue, valueText } from './json-values';
import { findBookmark, landmarkOf } from './landmarks';
import { foldAt, outerFolds } from './nesting';
import { PAGE_ROWS, type Extent, type Queries, type ViewOptions, type ViewStatus } from './protocol';
import type { RowReader } from './row-reader';
import type { Fold, JsonValue, Match, Place, Range, Row } from './rows';
import { isSameSearch, type Search, type Span } from './search';
import { TimeSlice } from './time-slice';
import type { XmlValues } from './xml-values';

const REPORT_INTERVAL_MS = 80;

/** The worker's side of one view: indexes and counts matches in the background, and answers queries meanwhile. */
export class ServedView implements Queries {
  private readonly file: BodyFile;
  protected readonly body: IndexedBody;
  protected finder: Finder | undefined;
  private xmlValues: Promise<XmlValues> | undefined;
  private isWorking = false;
  private isClosed = false;
  private failure: string | undefined;
  private reported: { status: ViewStatus; time: number } | undefined;
  private reportTimer: NodeJS.Timeout | undefined;

  constructor(
    path: string,
    stamp: string | undefined,
    protected readonly options: ViewOptions,
    private readonly onStatus: (status: ViewStatus) => void,
  ) {
    this.file = new BodyFile(path, stamp);
    this.body = new IndexedBody(this.file.read, options.layout, options.delimiter);
  }

  grow(extent: Extent): void {
    this.body.grow(extent);
    void this.work();
  }

  close(): void {
    this.isClosed = true;
    this.finder?.stop();
    clearTimeout(this.reportTimer);
    this.file.close();
  }

  rows(first: number, count: number): Row[] {
    return this.reader().rows(first, Math.min(count, PAGE_ROWS));
  }

  fold(row: number): Fold | undefined {
    return foldAt(this.body.index, row, this.body.isFinal);
  }

  outerFolds(): Promise<Fold[]> {
    return outerFolds(this.body.index, this.body.isFinal);
  }

  async describe(row: number, column = 0): Promise<JsonValue> {
    if (this.body.layout === 'xml') return (await this.xml()).describe({ row, column });
    return describeValue(this.reader(), row);
  }

  async valueText(row: number, column = 0): Promise<string> {
    if (this.body.layout === 'xml') return (await this.xml()).valueText({ row, column });
    return valueText(this.reader(), row, this.body.isFinal);
  }

  offsetAt(place: Place): number {
    return this.reader().offsetAt(place);
  }

  async describeXmlAt(offset: number): Promise<JsonValue> {
    return (await this.xml()).describe(offset);
  }

  async xmlTextAt(offset: number): Promise<string> {
    return (await this.xml()).valueText(offset);
  }

  text(range: Range): string {
    return this.reader().text(range);
  }

  async find(search: Search | undefined, from: Place, backwards: boolean): Promise<Match | undefined> {
    if (!isSameSearch(search, this.finder?.search)) {
      this.finder?.stop();
      this.finder = search?.text ? new Finder(this.reader(), search) : undefined;
      void this.work();
    }
    return this.finder?.next(from, backwards);
  }

  marks(first: number): Span[][] {
    return this.finder?.marksOn(first, PAGE_ROWS) ?? [];
  }

  landmarks(rows: readonly number[]): Landmark[] {
    return rows.map((row) => landmarkOf(this.body.index, row));
  }

  findBookmark(bookmark: Bookmark): Promise<FoundBookmark | undefined> {
    return findBookmark(this.body.index, bookmark, this.body.isFinal);
  }

  private xml(): Promise<XmlValues> {
    return (this.xmlValues ??= import('./xml-values').then(
      ({ XmlValues }) => new XmlValues(this.body, this.file.read),
    ));
  }

  protected reader(): RowReader {
    return this.body.reader(this.options.readableEscapes);
  }

  private async work(): Promise<void> {
    if (this.isWorking || this.failure !== undefined) return;
    this.isWorking = true;
    try {
      const slice = new TimeSlice();
      while (!this.isClosed && this.step()) {
        if (this.reported && !slice.isOver) continue;
        this.report();
        await slice.pause();
      }
    } catch (error) {
      this.failure = `The body cannot be read: ${messageOf(error)}`;
    }
    this.isWorking = false;
    if (!this.isClosed) this.report();
  }

  /** Does one block's worth of work. Returns whether more is left. */
  protected step(): boolean {
    if (this.body.isBehind) this.body.indexMore();
    if (this.finder && this.finder.reader.index !== this.body.index) {
      this.finder.stop();
      this.finder = new Finder(this.reader(), this.finder.search);
    }
    if (this.finder?.hasCountedAll === false) this.finder.countMore();
    return this.body.isBehind || this.finder?.hasCountedAll === false;
  }

  /** The first rows and the last word go out at once; what is between them, a few times a second. */
  private report(): void {
    if (this.body.isBehind && this.body.index.rowCount === 0 && this.failure === undefined) return;
    const isUrgent = !this.reported?.status.rowCount || (this.body.isFinal && !this.isWorking);
    const wait = isUrgent ? 0 : (this.reported?.time ?? 0) + REPORT_INTERVAL_MS - performance.now();
    clearTimeout(this.reportTimer);
    if (wait > 0) {
      this.reportTimer = setTimeout(() => this.report(), wait);
      return;
    }
    this.reported = { status: this.status(), time: performance.now() };
    this.onStatus(this.reported.status);
  }

  protected status(): ViewStatus {
    const { body, finder, failure } = this;
    const now = body.status;
    const last = this.reported?.status;
    const hasNewHead =
      last?.layout !== now.layout || (last.rowCount <= PAGE_ROWS && last.indexedBytes < now.indexedBytes);
    return {
      ...now,
      isFinal: now.isFinal || failure !== undefined,
      notice: failure ?? now.notice,
      matches: finder && {
        total: finder.total,
        isFinal: finder.hasCountedAll && !body.isBehind,
        failure: finder.failure,
      },
      head: hasNewHead && failure === undefined ? this.head() : undefined,
    };
  }

  private head(): Row[] | undefined {
    try {
      return this.rows(0, PAGE_ROWS);
    } catch {
      // The panel then asks for the page, and gets the error as its answer.
      return undefined;
    }
  }
}
