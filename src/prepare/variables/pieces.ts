import type { SourceLocation } from '../../errors';
import { formatBytes } from '../../units';
import { LimitError } from '../errors';
import { LARGEST_EXPANSION } from '../limits';

/**
 * Where text came from. `written` is what the user typed, in the request or in a variable, and may hold structure.
 * `unresolved` is a placeholder left standing in a preview. The others are data, which is one value wherever it lands;
 * `input` is a `$secret`, an answer to a prompt or a generated value.
 */
export type Origin = 'written' | 'response' | 'script' | 'row' | 'input' | 'unresolved';

export interface Piece {
  readonly text: string;
  readonly origin: Origin;
  /** The expression that gave it. Absent for the request's own text. */
  readonly name?: string;
  /** The placeholder in the request that it stands for. */
  readonly locate?: () => SourceLocation;
  /** From `{{%x}}` or `{{&x}}`, so its position encodes it no further. */
  readonly form?: 'component' | 'verbatim';
  /** `body` is a whole body, `markup` is XML that XPath selected, and `item` comes from the list of a loop. */
  readonly shape?: 'body' | 'markup' | 'item';
  readonly isSecret?: boolean;
  /** Stands in for an array until its position decides between an element and the whole. */
  readonly array?: ArrayChoice;
}

export interface ArrayChoice {
  /** Whether it is a loop also where a JSON value stands. */
  readonly loopsInJson: boolean;
  /** Makes the request go out once for each element, and gives the current one. */
  element(): Promise<Expansion>;
  whole(): Promise<Expansion>;
}

/** Text after substitution. */
export type Expansion = readonly Piece[];

const MOST_PIECES = 200_000;
/** Past this many pieces, typed neighbours are joined, and a warning may name the wrong one of them. */
const MOST_TOLD_APART = 10_000;

export function written(text: string): Expansion {
  return [{ text, origin: 'written' }];
}

export function textOf(expansion: Expansion): string {
  let text = '';
  for (const piece of expansion) text += piece.text;
  return text;
}

export function isData({ origin }: Pick<Piece, 'origin'>): boolean {
  return origin !== 'written' && origin !== 'unresolved';
}

/** Data that its position has to encode. */
export function isRawData(piece: Piece): boolean {
  return piece.form === undefined && isData(piece);
}

/** Text that someone other than the user may have chosen. */
export function isForeign({ origin }: Piece): boolean {
  return origin === 'response' || origin === 'script';
}

export function isUnresolved({ origin }: Piece): boolean {
  return origin === 'unresolved';
}

/** The least trusted origin among the pieces. */
export function originOf(expansion: Expansion): Origin {
  const piece = expansion.find(isUnresolved) ?? expansion.find(isForeign) ?? expansion.find(isData);
  return piece?.origin ?? 'written';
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
      if (last && this.joins(last, piece))
        this.pieces[this.pieces.length - 1] = { ...last, text: last.text + piece.text };
      else if (piece.text !== '' || !isPlain(piece)) this.pieces.push(piece);
    }
  }

  private joins(last: Piece, next: Piece): boolean {
    return isPlain(last) && isPlain(next) && (last.name === next.name || this.pieces.length > MOST_TOLD_APART);
  }
}

function isPlain({ origin, form, shape, isSecret, array }: Piece): boolean {
  return origin === 'written' && !form && !shape && !isSecret && !array;
}
