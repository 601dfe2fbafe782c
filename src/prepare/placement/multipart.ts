import { isData, isForeign, textOf, type Expansion } from '../variables/pieces';
import { MisfitError } from './misfit';

/** A header line of a part, in which data can neither start a line nor end a quoted name. */
export function placeInPartHeader(expansion: Expansion, before = ''): string {
  let line = before;
  for (const piece of expansion) {
    const isQuoted = line.split('"').length % 2 === 0;
    if (isData(piece) && /[\r\n]/.test(piece.text))
      throw new MisfitError(piece, "holds a line break, which a part's header cannot carry.");
    if (isForeign(piece) && !line.includes(':'))
      throw new MisfitError(piece, "can be the value of a part's header, but not its name or its line.");
    if (isData(piece) && !piece.form && isQuoted && /"|\\$/.test(piece.text)) {
      const trouble = `would end the quotes that it stands in. {{%${piece.name}}} encodes it.`;
      throw new MisfitError(piece, trouble);
    }
    line += piece.text;
  }
  return line.slice(before.length);
}

/** Data that holds the delimiter would end its part and add others. */
export function requireNoDelimiter(expansion: Expansion, boundary: string): void {
  if (!expansion.some(isData)) return;
  const text = textOf(expansion);
  const delimiter = `--${boundary}`;
  let start = 0;
  for (const piece of expansion) {
    const end = start + piece.text.length;
    if (isData(piece) && piece.form !== 'verbatim') {
      const from = Math.max(start - delimiter.length, 0);
      const around = `${from === 0 ? '\n' : ''}${text.slice(from, end + delimiter.length)}`;
      if (piece.text !== '' && (around.includes(`\n${delimiter}`) || around.includes(`\r${delimiter}`)))
        throw new MisfitError(piece, 'holds the boundary of this multipart body. Choose another boundary.');
    }
    start = end;
  }
}
