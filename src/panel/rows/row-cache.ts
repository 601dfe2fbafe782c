import { PAGE_ROWS, type ViewStatus } from '../../view/protocol';
import { messageOf } from '../../errors';

const MOST_PAGES = 300;
const MOST_IN_FLIGHT = 8;

interface Page<Row> {
  readonly rows: readonly Row[];
  /** The page is out of date once more than this is indexed. */
  readonly validUntil: number;
}

/** The pages of rows, or of what is known of each, that were lately on screen. */
export class RowCache<Row> {
  failure: string | undefined;
  private readonly pages = new Map<number, Page<Row>>();
  private readonly inFlight = new Set<number>();

  constructor(
    private readonly fetch: (first: number) => Promise<Row[]>,
    private readonly onChange: () => void,
  ) {}

  get(row: number): Row | undefined {
    return this.pages.get(Math.floor(row / PAGE_ROWS))?.rows[row % PAGE_ROWS];
  }

  put(page: number, rows: readonly Row[], status: ViewStatus): void {
    const holdsLastRow = (page + 1) * PAGE_ROWS >= status.rowCount;
    this.pages.delete(page);
    this.pages.set(page, { rows, validUntil: holdsLastRow ? status.indexedBytes : Infinity });
    const [oldest] = this.pages.keys();
    if (this.pages.size > MOST_PAGES && oldest !== undefined) this.pages.delete(oldest);
  }

  /** Asks for the missing and outdated pages among these rows, a few at a time, so that a fast scroll queues nothing. */
  load(rows: readonly number[], status: ViewStatus): void {
    for (const row of rows) {
      if (this.inFlight.size >= MOST_IN_FLIGHT || this.failure !== undefined) return;
      const page = Math.floor(row / PAGE_ROWS);
      const isCurrent = status.indexedBytes <= (this.pages.get(page)?.validUntil ?? -1);
      if (row >= 0 && row < status.rowCount && !isCurrent && !this.inFlight.has(page)) void this.request(page, status);
    }
  }

  private async request(page: number, status: ViewStatus): Promise<void> {
    this.inFlight.add(page);
    try {
      this.put(page, await this.fetch(page * PAGE_ROWS), status);
    } catch (error) {
      this.failure = messageOf(error);
    }
    this.inFlight.delete(page);
    this.onChange();
  }
}
