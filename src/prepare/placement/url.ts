import { encodeComponent, encodeUnsendable } from '../encoding';
import { isData, isRawData, textOf, type Expansion, type Piece } from '../variables/pieces';
import { placeInAuthority, SCHEME } from './authority';
import { placeInFields } from './fields';
import { requireWholeCharacters, warningAbout, type Warn } from './misfit';

export interface UrlPlacement {
  /** False under `# @no-auto-encoding`. */
  readonly encodes: boolean;
  readonly warn: Warn;
}

/** The text of a URL, in which no data changes the host, cuts off what follows or adds a field. */
export function placeInUrl(pieces: Expansion, { encodes, warn }: UrlPlacement): string {
  const expansion = withoutFinalLineEnd(pieces);
  let url = '';
  for (const [index, piece] of expansion.entries()) {
    const isPlaced = isData(piece) && piece.form !== 'verbatim';
    const text = isPlaced ? placeBeforeQuery(piece, url, expansion.slice(index + 1), warn) : piece.text;
    const queryStart = text.indexOf('?') + 1;
    if (queryStart > 0) {
      const query = [{ ...piece, text: text.slice(queryStart) }, ...expansion.slice(index + 1)];
      const rules = { encoding: encodes ? 'automatic' : 'never', isQuery: true, warn } as const;
      return (url + text.slice(0, queryStart) + placeInFields(query, rules)).trim();
    }
    url = (url + text).trimStart();
  }
  return url.trim();
}

function placeBeforeQuery(piece: Piece, before: string, after: Expansion, warn: Warn): string {
  requireWholeCharacters(piece);
  const isInPath = before.replace(SCHEME, '').includes('/');
  if (piece.text === '' && isInPath && (piece.origin === 'row' || before.endsWith('/')))
    warn(warningAbout(piece, `is empty, so the path lacks a part. If that is meant, write {{&${piece.name}}}.`));
  if (isInPath) return isRawData(piece) ? placeInPath(piece.text, after) : piece.text;
  const text = placeInAuthority(piece, before, after);
  // The fragment of a link is never sent, and must not take what is written after it along.
  return before === '' ? text.replace(/#.*/s, '') : text.replaceAll('#', '%23');
}

/** A `?` starts the query of a link, unless more of the path, or the query, is written after it. */
function placeInPath(text: string, after: Expansion): string {
  const goesOn = /^[^&=]*[/?]/.test(textOf(after.filter((next) => !isData(next))));
  return text.replace(goesOn ? /[#?]/g : /#/g, encodeComponent).replace(/\s+/g, encodeUnsendable);
}

/** A plain-text body that ends the URL ends in a line end more often than not. */
function withoutFinalLineEnd(expansion: Expansion): Expansion {
  const last = expansion.at(-1);
  return last?.shape === 'body' ? expansion.with(-1, { ...last, text: last.text.replace(/\r?\n$/, '') }) : expansion;
}
