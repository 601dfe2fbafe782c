import type { Position } from '../../syntax/lines';
import type { Span } from '../../syntax/tree';
import type { Analysis } from '../analysis';
import { lineEndOf, placeOf, type Edit } from '../places';

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** The obvious one, which an editor may apply without showing a list. */
  readonly isPreferred?: boolean;
  /** A file to make before the edits. */
  readonly creates?: string;
  /** Where the user goes on typing, once the edits are made. */
  readonly caret?: { readonly file: string; readonly position: Position };
  /** A file that takes a secret: it should be saved, and kept out of version control. */
  readonly privateFile?: string;
  /** A file that is read from disk, so it should be saved. */
  readonly savedFile?: string;
  /** The remedy is to choose another environment. */
  readonly selectsEnvironment?: boolean;
}

/** The one obvious fix. */
export function only(title: string, ...edits: Edit[]): Fix[] {
  return [{ title, edits, isPreferred: true }];
}

/** In the file at hand. Line feeds in the text become the file's line ends. */
export function replace({ file }: Analysis, span: Span, text: string): Edit {
  const { document } = file;
  return { ...placeOf(file.file, document.lines, span), text: text.replaceAll('\n', lineEndOf(document.text)) };
}

export function insert(analysis: Analysis, offset: number, text: string): Edit {
  return replace(analysis, { start: offset, end: offset }, text);
}

export function insertAboveLine(analysis: Analysis, offset: number, text: string): Edit {
  const { lines } = analysis.file.document;
  return insert(analysis, lines.startOf(lines.lineAt(offset)), `${text}\n`);
}

export function insertBelowLine(analysis: Analysis, offset: number, text: string): Edit {
  const { lines } = analysis.file.document;
  return insert(analysis, lines.endOf(lines.lineAt(offset)), `\n${text}`);
}

/** By their numbers, from 0. */
export function removeLines(analysis: Analysis, first: number, last: number): Edit {
  const { lines } = analysis.file.document;
  return replace(analysis, { start: lines.startOf(first), end: lines.startOf(last + 1) }, '');
}

/** The name itself if it is free, else the first of `name2`, `name3` and so on that is. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let number = 2; isTaken(free); number++) free = `${name}${number}`;
  return free;
}
