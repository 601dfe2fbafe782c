import { MisfitError } from '../placement/misfit';
import { escapeForJson } from '../placement/json';
import { isData, isForeign, type Expansion, type Piece } from './pieces';

/** A path into something that the user has named, or the arguments of a generated value. */
const PAST_THE_NAME = /^(?:\$\.)?[^$.[][^.[]*[.[]|^\$(?:random[\w.]*|timestamp|datetime|localDatetime)[\s(]/i;
const WORD = /^(?:[\w-]|[^\0-\x7f])+$/;

/** The expression of a placeholder that holds others. Data fills in a key, an index or a literal, and no more. */
export function expressionOf(expansion: Expansion): string {
  let expression = '';
  for (const piece of expansion) expression += isData(piece) || piece.shape ? dataIn(expression, piece) : piece.text;
  return expression.trim();
}

function dataIn(before: string, piece: Piece): string {
  const { text, origin } = piece;
  if (isForeign(piece) && !PAST_THE_NAME.test(before.trimStart()))
    throw new MisfitError(piece, 'comes from a response or a script, so it cannot choose which variable is read.');
  const quote = openQuoteOf(before);
  if (quote && isXPath(before)) {
    if (!text.includes(quote)) return text;
    throw new MisfitError(piece, 'holds a quote, which would end the XPath string that it stands in.');
  }
  if (quote) return quote === '"' ? escapeForJson(text) : escapeForJson(text).replace(/\\.|'/g, forSingleQuotes);
  if (origin === 'written' || WORD.test(text) || /^-?\d+\.\d+$/.test(text)) return text;
  throw new MisfitError(piece, 'is no plain word or number, so inside another placeholder it needs quotes around it.');
}

function openQuoteOf(text: string): string | undefined {
  return /["']/.exec(text.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g, ''))?.[0];
}

function isXPath(expression: string): boolean {
  return /\.body\.(?:\/|asXml\.)/.test(expression);
}

function forSingleQuotes(mark: string): string {
  return mark === "'" ? "\\'" : mark === '\\"' ? '"' : mark;
}
