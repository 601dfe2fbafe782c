// What a view of a body looks like from outside. Plain data, shared with the panel.
import type { TokenRuns } from './code/tokens';

/** How bytes are split into rows. `json-lines` is any number of JSON texts, each formatted. */
export type LayoutName = 'json' | 'json-lines' | 'xml' | 'html' | 'text' | 'hex' | 'table';

/** What a row begins in the middle of, so that it can be coloured without the rows before it. */
export const Inside = { nothing: 0, string: 1, tag: 2, doubleQuotes: 3, singleQuotes: 4, comment: 5, raw: 6 } as const;

/** Deeper rows are indented no further, so that formatted text stays in proportion to its source. */
export const DEEPEST_INDENT = 64;

/** Of a key or a value that is described. */
export const LONGEST_LITERAL = 32_000;

/** A line of the formatted body, or a piece of a long one. */
export interface Row {
  /** Without indentation. */
  readonly text: string;
  readonly depth: number;
  /** Counts from 1. The pieces of a line share its number. */
  readonly line: number;
  readonly continues: boolean;
  /** The rows that follow are deeper, and can be folded. */
  readonly opens: boolean;
  /** One of `Inside`. */
  readonly inside: number;
  /** Where the row starts, in bytes. */
  readonly offset: number;
  /** The colours of a row of code. */
  readonly tokens?: TokenRuns;
  /** In a table, in place of `text`. */
  readonly cells?: readonly string[];
}

/** `row` counts from 0; `column` is an index into the row's text. */
export interface Place {
  readonly row: number;
  readonly column: number;
}

export interface Range {
  readonly start: Place;
  readonly end: Place;
}

/** Folding at `row` hides the rows after it, up to and including `lastRow`. */
export interface Fold {
  readonly row: number;
  readonly lastRow: number;
  readonly items: number;
  /** The text of `lastRow` if it closes the fold, such as `},`. */
  readonly closer: string;
}

export interface Match extends Range {
  /** Counts from 1; absent while the matches before this one are still being counted. */
  readonly ordinal?: number;
}

export interface JsonValue {
  /** Keys and indexes from the root; absent for a value that is nested too deeply. */
  readonly path?: readonly (string | number)[];
  /** In place of `path` in XML; absent where XPath cannot read the body. */
  readonly xpath?: string;
  /** The JSON text of a string, number, boolean or null, or of a text in XML, unless it is very long. */
  readonly literal?: string;
}

export function comparePlaces(a: Place, b: Place): number {
  return a.row - b.row || a.column - b.column;
}

export function indentOf(depth: number): number {
  return 2 * Math.min(depth, DEEPEST_INDENT);
}
