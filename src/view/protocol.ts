// The messages between the worker that reads bodies and the thread that started it.
import type { Bookmark, FoundBookmark, Landmark } from './bookmark';
import type { CodeLanguage } from './code/tokens';
import type { Fold, JsonValue, LayoutName, Match, Place, Range, Row } from './rows';
import type { Search, Span } from './search';
import type { Delimiter } from './table/cells';

/** Rows are fetched in pages of this many. */
export const PAGE_ROWS = 100;

/** How many matches of a filter know where they stand in the body. */
export const MOST_ORIGINS = 10_000;

/** What can be asked of a view. */
export interface Queries {
  rows(first: number, count: number): Row[];
  fold(row: number): Fold | undefined;
  /** The folds of the items directly inside the root. */
  outerFolds(): Promise<Fold[]>;
  /** In XML, the column tells an attribute from its element. */
  describe(row: number, column?: number): Promise<JsonValue>;
  valueText(row: number, column?: number): Promise<string>;
  /** With these three, a place in filtered XML is looked up in the whole body. */
  offsetAt(place: Place): number;
  describeXmlAt(offset: number): Promise<JsonValue>;
  xmlTextAt(offset: number): Promise<string>;
  text(range: Range): string;
  /** Also starts counting the matches, which the status then reports. No search ends the count. */
  find(search: Search | undefined, from: Place, backwards: boolean): Promise<Match | undefined>;
  /** For each row of a page, where the present search matches. */
  marks(first: number): Span[][];
  landmarks(rows: readonly number[]): Landmark[];
  findBookmark(bookmark: Bookmark): Promise<FoundBookmark | undefined>;
}

export type QueryName = keyof Queries;
export type Answer<Name extends QueryName> = Awaited<ReturnType<Queries[Name]>>;
export type Query<Name extends QueryName = QueryName> = {
  [Each in Name]: { readonly name: Each; readonly args: Parameters<Queries[Each]> };
}[Name];

export interface Extent {
  readonly size: number;
  readonly state: 'arriving' | 'whole' | 'partial';
}

export interface ViewStatus {
  /** Becomes `text` if the body turns out not to be JSON. Every row is then new. */
  readonly layout: LayoutName;
  /** Until `isFinal`, the last row may still grow. */
  readonly rowCount: number;
  readonly lineCount: number;
  readonly indexedBytes: number;
  readonly isFinal: boolean;
  /** Why the body is not formatted, or cannot be read. */
  readonly notice?: string;
  readonly matches?: { readonly total: number; readonly isFinal: boolean; readonly failure?: string };
  /** The first page, for as long as it changes, so that the first screen needs no request. */
  readonly head?: readonly Row[];
}

export interface ViewOptions {
  readonly layout: LayoutName;
  readonly readableEscapes: boolean;
  /** Colours the rows of the `text` layout. */
  readonly language?: CodeLanguage;
  readonly delimiter?: Delimiter;
}

export type ToWorker = { readonly view: number } & (
  | { readonly type: 'open'; readonly file: string; readonly stamp?: string; readonly options: ViewOptions }
  | { readonly type: 'grow'; readonly extent: Extent }
  | { readonly type: 'ask'; readonly id: number; readonly query: Query }
  | { readonly type: 'close' }
);

export type FromWorker =
  | { readonly type: 'status'; readonly view: number; readonly status: ViewStatus }
  | { readonly type: 'failure'; readonly view: number; readonly error: string }
  | { readonly type: 'answer'; readonly id: number; readonly answer?: unknown; readonly error?: string };

/** Work that has a worker to itself, so that it can be stopped at any point. */
export type Job = FormatJob | FilterJob | SearchJob | TypeJob;

export type TypeNotation = 'typescript' | 'json-schema';

/** Answers with the type of a JSON body. */
export interface TypeJob {
  readonly type: 'type';
  readonly file: string;
  readonly stamp?: string;
  readonly size: number;
  readonly notation: TypeNotation;
}

/** Answers with the matches in the texts of a tab. */
export interface SearchJob {
  readonly type: 'search';
  readonly texts: readonly string[];
  readonly search: Search;
}

export interface FormatJob {
  readonly type: 'format';
  readonly file: string;
  readonly stamp?: string;
  readonly extent: Extent;
  readonly layout: LayoutName;
  readonly target: string;
  readonly preamble: string;
}

export type FilterLanguage = 'json' | 'xml';

/** Writes the matches to the worker's standard output. */
export interface FilterJob {
  readonly type: 'filter';
  readonly file: string;
  readonly stamp?: string;
  readonly size: number;
  readonly language: FilterLanguage;
  readonly path: string;
}

export interface FilterSummary {
  readonly count: number;
  /** The one match is written by itself, not in an array. */
  readonly isSingular: boolean;
  /** Where each of the first matches stands in the body; `undefined` for one that is computed. */
  readonly origins: readonly (readonly (string | number)[] | undefined)[];
  readonly xmlOrigins?: readonly XmlOrigin[];
}

/** The bytes of a match in the filter's output, and those of the body that they stand for. */
export interface XmlOrigin {
  readonly offset: number;
  readonly length: number;
  readonly source: { readonly start: number; readonly end: number };
}
