import { formatBytes } from '../../units';
import { LimitError } from '../errors';
import { LARGEST_EXPANSION } from '../limits';

/**
 * Where text came from. `written` is the user's own. `response`, `script` and `row` are data, which never adds
 * structure to a request. `unresolved` is a placeholder left standing in a preview.
 */
export type Origin = 'written' | 'response' | 'script' | 'row' | 'unresolved';

export interface Piece {
  readonly text: string;
  readonly origin: Origin;
}

/** Text after substitution. */
export type Expansion = readonly Piece[];

const MOST_PIECES = 200_000;

export function written(text: string): Expansion {
  return [{ text, origin: 'written' }];
}

export function textOf(expansion: Expansion): string {
  let text = '';
  for (const piece of expansion) text += piece.text;
  return text;
}

/** Text that someone other than the user may have chosen. */
export function isForeign({ origin }: Piece): boolean {
  return origin === 'response' || origin === 'script';
}

/** Joins expansions, and refuses one that grows past the limit before any memory is spent on it. */
export class ExpansionBuilder {
  readonly pieces: Piece[] = [];
  private length = 0;

  add(expansion: Expansion): void {
    for (const piece of expansion) {
      this.length += piece.text.length;
      if (this.length > LARGEST_EXPANSION || this.pieces.length > MOST_PIECES) {
        throw new LimitError(
          `The variables here expand past the limit of ${formatBytes(LARGEST_EXPANSION)}, or of ${MOST_PIECES / 2} values from responses.`,
        );
      }
      const last = this.pieces.at(-1);
      if (last?.origin === piece.origin)
        this.pieces[this.pieces.length - 1] = { text: last.text + piece.text, origin: piece.origin };
      else this.pieces.push(piece);
    }
  }
}
