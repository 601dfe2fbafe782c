import { isRawData, type Expansion, type Piece } from '../variables/pieces';
import { escapeForJson } from './json';
import { MisfitError, verbatimAdvice } from './misfit';

type Within = 'operation' | '"' | '"""' | '#';

const NEXT_MARK: Readonly<Record<Within, RegExp>> = {
  operation: /"""|["#()]/g,
  '"': /\\[^]|"/g,
  '"""': /\\"""|"""/g,
  '#': /\n/g,
};
const STRING = /"(?:[^"\\\r\n]|\\.)*"/g;

/** A GraphQL operation in which data is escaped inside a string, and is one value as an argument. */
export function placeInGraphql(expansion: Expansion): string {
  let within = 'operation' as Within;
  let openArguments = 0;
  let operation = '';
  for (const piece of expansion) {
    if (isRawData(piece)) {
      operation += placeData(piece, within, openArguments > 0);
      continue;
    }
    operation += piece.text;
    for (let at = 0; ;) {
      const marks = NEXT_MARK[within];
      marks.lastIndex = at;
      const mark = marks.exec(piece.text)?.[0];
      if (mark === undefined) break;
      at = marks.lastIndex;
      if (mark === '(' || mark === ')') openArguments += mark === '(' ? 1 : -1;
      else if (!mark.startsWith('\\')) within = within === 'operation' ? (mark as Within) : 'operation';
    }
  }
  return operation;
}

function placeData(piece: Piece, within: Within, isArgument: boolean): string {
  const { text } = piece;
  if (within === '"' || within === '#') return escapeForJson(text);
  if (within === '"""' && !/^"|["\\]$/.test(text)) return text.replaceAll('"""', '\\"""');
  if (within === 'operation' && (!isArgument || isOneValue(text))) return text;
  throw new MisfitError(
    piece,
    `is not one GraphQL value where it stands. Put {{${piece.name}}} in plain quotes, or pass it as a variable; ${verbatimAdvice(piece)}`,
  );
}

function isOneValue(text: string): boolean {
  const bare = text.replace(STRING, '0').trim();
  if (/^[\w.+-]+$/.test(bare)) return true;
  if (!/^[[{][^"#()]*$/.test(bare)) return false;
  let depth = 0;
  for (const { 0: bracket, index } of bare.matchAll(/[[\]{}]/g)) {
    depth += bracket === '[' || bracket === '{' ? 1 : -1;
    if (depth === 0) return index === bare.length - 1;
  }
  return false;
}
