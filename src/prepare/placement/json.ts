import { isData, isRawData, isUnresolved, textOf, type Expansion, type Piece } from '../variables/pieces';
import { JsonPosition } from './json-position';
import { MisfitError, verbatimAdvice, warningAbout, type Warn } from './misfit';

export interface JsonRules {
  /** One value on each line. */
  readonly isLines?: boolean;
  /** No Content-Type says that it is JSON; it only starts like it. */
  readonly isGuessed?: boolean;
  readonly warn?: Warn;
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function escapeForJson(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

/** The same pieces as they stand in JSON: data is escaped inside a string, and is exactly one value outside. */
export function placeInJson(expansion: Expansion, rules: JsonRules = {}): Expansion {
  if (expansion.every(({ name }) => name === undefined)) return expansion;
  const position = new JsonPosition();
  const misfits: Piece[] = [];
  const suspects: [piece: Piece, isInString: boolean][] = [];
  const placed = expansion.map((piece) => {
    const isInString = position.within !== 'value';
    if (isInString && (isRawData(piece) || (piece.shape === 'item' && !piece.form)))
      return { ...piece, text: escapedAt(position, piece) };
    if (isRawData(piece)) {
      if (isJson(piece.text)) return rules.isLines ? onOneLine(piece) : piece;
      misfits.push(piece);
      return piece;
    }
    if (piece.name !== undefined && !piece.form) suspects.push([piece, isInString]);
    position.pass(piece.text);
    return piece;
  });
  const misfit = misfits.find((piece) => !isHarmless(piece, placed, rules));
  if (misfit) {
    const advice = `Put {{${misfit.name}}} in quotes to send it as a string; ${verbatimAdvice(misfit)}`;
    throw new MisfitError(misfit, `stands for a JSON value, but is ${misfit.text ? 'not one' : 'empty'}. ${advice}`);
  }
  if (rules.warn) warnOfTyped(suspects, placed, rules.warn);
  return placed;
}

function escapedAt({ within, isAfterBackslash }: JsonPosition, piece: Piece): string {
  if (isAfterBackslash)
    throw new MisfitError(piece, 'follows a backslash in a JSON string, which would change it. Write \\\\ there.');
  const text = escapeForJson(piece.text);
  if (within === "'") return text.replaceAll("'", '\\u0027');
  return within === '/*' ? text.replaceAll('/', '\\/') : text;
}

/** In valid JSON a line break is only ever layout. */
function onOneLine(piece: Piece): Piece {
  return { ...piece, text: piece.text.replace(/[\r\n]+[ \t]*(?=\S)/g, '') };
}

/** Data that is no JSON value by itself, but adds no structure either. */
function isHarmless(piece: Piece, placed: Expansion, { isGuessed }: JsonRules): boolean {
  // Part of a number, as in `{{euros}}.{{cents}}`.
  if (/^[\d.eE+-]+$/.test(piece.text) && (placed.some(isUnresolved) || isJsonOrLines(textOf(placed)))) return true;
  if (piece.text !== '' && piece.text.trim() === textOf(placed).trim() && isJsonOrLines(piece.text)) return true;
  return isGuessed === true && !isJson(placed.map((each) => (isData(each) ? '0' : each.text)).join(''));
}

function isJsonOrLines(text: string): boolean {
  return isJson(text) || text.split('\n').every((line) => line.trim() === '' || isJson(line));
}

/** A typed value goes in as written, so one that breaks the body is only pointed out. */
function warnOfTyped(suspects: readonly [Piece, boolean][], placed: Expansion, warn: Warn): void {
  const [piece, isInString] = suspects.find(([{ text }, inString]) => !isJson(inString ? `"${text}"` : text)) ?? [];
  if (!piece || placed.some(isUnresolved) || isJsonOrLines(textOf(placed))) return;
  const cure = isInString
    ? 'Write \\" for a quote, \\\\ for a backslash and \\n for a line break in it.'
    : `Make it valid JSON, or put {{${piece.name}}} in quotes.`;
  warn(warningAbout(piece, `goes in as written, and leaves the body invalid JSON. ${cure}`));
}
