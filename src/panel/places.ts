import type { Bookmark } from '../view/bookmark';

const STORE_AFTER_MS = 200;
const MOST_VIEWS = 10;

export interface RowsPlace {
  readonly bookmark: Bookmark;
  /** How much of the top row is scrolled away, and the pixels to the left. */
  readonly fraction: number;
  readonly left: number;
}

export interface StoredPlaces {
  readonly request: string;
  /** For each way of showing the body, the oldest first. */
  readonly rows: readonly (readonly [view: string, place: RowsPlace])[];
  /** The scroll position of each other tab. */
  readonly sheets: Readonly<Record<string, number>>;
}

/** Where the user is in the responses of one request. Its next response opens there, and another request's at the top. */
export class Places {
  private filter = '';
  private timer: number | undefined;

  constructor(
    private stored: StoredPlaces = { request: '', rows: [], sheets: {} },
    private readonly store: (places: StoredPlaces) => void,
  ) {}

  get request(): string {
    return this.stored.request;
  }

  show(request: string, filter = ''): void {
    if (request !== this.stored.request) this.change({ request, rows: [], sheets: {} });
    this.filter = filter;
  }

  /** The place of the rows now on show. A late `set` does nothing once another request is shown. */
  ofRows(layout: string): { readonly place: RowsPlace | undefined; set(place: RowsPlace): void } {
    const { request, rows } = this.stored;
    const view = `${layout} ${this.filter}`;
    return {
      place: new Map(rows).get(view),
      set: (place) => {
        if (request !== this.stored.request) return;
        const others = this.stored.rows.filter(([other]) => other !== view).slice(1 - MOST_VIEWS);
        this.change({ rows: [...others, [view, place]] });
      },
    };
  }

  topOf(tab: string): number {
    return this.stored.sheets[tab] ?? 0;
  }

  setTop(tab: string, top: number): void {
    this.change({ sheets: { ...this.stored.sheets, [tab]: top } });
  }

  private change(changed: Partial<StoredPlaces>): void {
    this.stored = { ...this.stored, ...changed };
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.store(this.stored), STORE_AFTER_MS);
  }
}
