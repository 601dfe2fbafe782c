import type { Warning } from '../../errors';
import { VariableError } from '../errors';
import type { Piece } from '../variables/pieces';

/** A value cannot stand where its placeholder does and stay one value. */
export class MisfitError extends VariableError {
  override readonly name = 'MisfitError';

  /** The value is not quoted, since it may be a secret. */
  constructor(piece: Piece, trouble: string) {
    super(aboutValue(piece, trouble), { location: piece.locate?.() });
  }
}

export type Warn = (warning: Warning) => void;

export function warningAbout(piece: Piece, trouble: string): Warning {
  return { message: aboutValue(piece, trouble), location: piece.locate?.() };
}

export function verbatimAdvice({ name }: Piece): string {
  return `{{&${name}}} inserts it as it is.`;
}

/** UTF-8 has no spelling for half a surrogate pair, so it would arrive as another character. */
export function requireWholeCharacters(piece: Piece): void {
  if (/\p{Surrogate}/u.test(piece.text))
    throw new MisfitError(piece, 'holds half of a Unicode character, which cannot be sent.');
}

function aboutValue({ name }: Piece, trouble: string): string {
  return `The value of ${name} ${trouble}`;
}
