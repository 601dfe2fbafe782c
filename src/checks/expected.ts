import { piecesOf } from '../syntax/assertion-text';

export type Substitute = (text: string) => Promise<string>;

/** The right side of an assertion, with its placeholders filled in. */
export interface Expected {
  readonly text: string;
  /** What stands between the quotes, if it was written in quotes. */
  readonly unquoted?: string;
}

/** Quotes and escapes are read before placeholders are filled in, so a variable's value is never taken for either. */
export async function resolveExpected(written: string, substitute: Substitute): Promise<Expected> {
  const fill = async (text: string): Promise<string> => (/\{\\?\{/.test(text) ? substitute(text) : text);
  const quote = /^(["']).*\1$/s.exec(written)?.[1];
  if (!quote) return { text: await fill(written) };

  const pieces = piecesOf(written.slice(1, -1));
  const literals = pieces.map((piece, index) => (index % 2 === 1 || quote === "'" ? piece : unescaped(piece)));
  if (literals.includes(undefined)) return { text: await fill(written) };
  let text = '';
  let unquoted = '';
  for (const [index, piece] of pieces.entries()) {
    const value = index % 2 === 1 ? await substitute(piece) : undefined;
    text += value ?? piece;
    unquoted += value ?? literals[index] ?? '';
  }
  return { text: quote + text + quote, unquoted };
}

/** The texts that a string may be to count as the expected one: httpYac takes quotes as part of the value. */
export function readingsOf({ text, unquoted }: Expected): string[] {
  return unquoted === undefined ? [text] : [unquoted, text];
}

/** For a search, which would find an empty text anywhere. */
export function soughtTextsOf(expected: Expected): string[] {
  return readingsOf(expected).filter((reading) => reading !== '');
}

function unescaped(piece: string): string | undefined {
  try {
    return JSON.parse(`"${piece}"`) as string;
  } catch {
    return undefined;
  }
}
