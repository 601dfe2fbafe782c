import { endOfString } from '../syntax/json-balance';
import { withStandIns } from '../syntax/json-comments';

const DEEPEST = 200;
const SPACE = /[ \t\u00a0]*/y;
const WORD = /[^ \t\u00a0{}[\],:"/]+/y;
const LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

export interface JsonLine {
  readonly text: string;
  /** A comment or a definition, which is not sent. */
  readonly isAside: boolean;
}

/** `line` counts from 0, among the lines that were given. */
export class NotJsonError extends Error {
  constructor(
    reason: string,
    readonly line: number,
  ) {
    super(reason);
  }
}

interface Piece {
  /** `open` holds a placeholder outside a string, so it may be a name, a value or whole members. */
  readonly kind: '{' | '}' | '[' | ']' | ',' | ':' | 'string' | 'literal' | 'open' | 'comment' | 'verbatim';
  text: string;
  readonly line: number;
  lastLine: number;
}

/** Changes only the white space between tokens. Throws a NotJsonError rather than guess at a structure. */
export function layOutJson(lines: readonly JsonLine[], indent: string): string {
  const pieces = piecesOf(lines);
  checkStructure(pieces.filter((piece) => !isAside(piece)));
  let text = '';
  let depth = 0;
  /** After a comma or an opening bracket, until its line break is written. A comment may come first. */
  let wantsBreak = false;
  for (const [index, piece] of pieces.entries()) {
    const [previous, next] = [pieces[index - 1], pieces[index + 1]];
    const closes = isCloser(piece);
    if (closes) depth--;
    const isOnNewLine = previous !== undefined && piece.line > previous.lastLine;
    let breaks: boolean;
    if (piece.kind === 'comment') {
      const leadsValue = next?.line === piece.lastLine && !isAside(next) && !isCloser(next);
      breaks = isOnNewLine || (wantsBreak && leadsValue);
    } else if (previous && isAside(previous)) breaks = isOnNewLine || wantsBreak || closes;
    else breaks = piece.kind === 'verbatim' || (closes ? !isOpener(previous) : wantsBreak);

    if (breaks) {
      const keepsGap = previous && piece.line > previous.lastLine + 1 && !closes && !isOpener(previous);
      text += (keepsGap ? '\n\n' : '\n') + (piece.kind === 'verbatim' ? '' : indent.repeat(depth));
      wantsBreak = false;
    } else if (previous && !closes && piece.kind !== ',' && piece.kind !== ':') text += ' ';
    text += piece.text;
    if (!isAside(piece)) wantsBreak = isOpener(piece) || piece.kind === ',';
    if (isOpener(piece)) depth++;
  }
  return text;
}

function isAside({ kind }: Piece): boolean {
  return kind === 'comment' || kind === 'verbatim';
}

function isOpener(piece: Piece | undefined): boolean {
  return piece?.kind === '{' || piece?.kind === '[';
}

function isCloser({ kind }: Piece): boolean {
  return kind === '}' || kind === ']';
}

function piecesOf(lines: readonly JsonLine[]): Piece[] {
  const pieces: Piece[] = [];
  let openComment: Piece | undefined;
  for (const [line, { text, isAside }] of lines.entries()) {
    const add = (kind: Piece['kind'], written: string): Piece => {
      const piece = { kind, text: written, line, lastLine: line };
      pieces.push(piece);
      return piece;
    };
    const masked = withStandIns(text);
    let at = 0;
    if (openComment) {
      const close = isAside ? -1 : masked.indexOf('*/');
      at = close < 0 ? text.length : close + 2;
      openComment.text += `\n${text.slice(0, at)}`;
      openComment.lastLine = line;
      if (close >= 0) openComment = undefined;
    } else if (isAside) {
      // The lines of a longer comment or definition have a layout of their own.
      if (/^\s*(?:#|\/\/|\/\*.*\*\/\s*$)/.test(text)) add('comment', text.trim());
      else if (text.trim() !== '') add('verbatim', text);
      continue;
    }
    while ((at = endOf(SPACE, masked, at)) < text.length) {
      const { kind, end } = pieceAt(masked, at, line);
      const written = text.slice(at, end);
      const isOpen = kind === 'literal' && written !== masked.slice(at, end);
      if (kind === 'literal' && !isOpen && !LITERAL.test(written))
        throw new NotJsonError('this is no JSON value', line);
      const piece = add(isOpen ? 'open' : kind, written.startsWith('//') ? written.trimEnd() : written);
      if (written.startsWith('/*') && !masked.includes('*/', at + 2)) openComment = piece;
      at = end;
    }
  }
  if (openComment) throw new NotJsonError('a comment is never closed', openComment.line);
  return pieces;
}

function pieceAt(masked: string, at: number, line: number): { kind: Piece['kind']; end: number } {
  const first = masked.charAt(at);
  if ('{}[],:'.includes(first)) return { kind: first as Piece['kind'], end: at + 1 };
  if (first === '"') {
    const quote = endOfString(masked, at);
    if (quote === masked.length) throw new NotJsonError('a string does not end on its line', line);
    return { kind: 'string', end: quote + 1 };
  }
  if (masked.startsWith('//', at)) return { kind: 'comment', end: masked.length };
  if (masked.startsWith('/*', at)) {
    const close = masked.indexOf('*/', at + 2);
    return { kind: 'comment', end: close < 0 ? masked.length : close + 2 };
  }
  const end = endOf(WORD, masked, at);
  if (end === at || masked.slice(at, end).includes("'")) throw new NotJsonError('this is no JSON value', line);
  return { kind: 'literal', end };
}

function endOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

function checkStructure(pieces: readonly Piece[]): void {
  const closers: string[] = [];
  let expected: 'value' | 'name' | ':' | ',' = 'value';
  for (const [index, piece] of pieces.entries()) {
    const { kind, line } = piece;
    const previous = pieces[index - 1];
    if (isCloser(piece) && previous?.kind === ',')
      throw new NotJsonError('a comma follows the last item', previous.line);
    if (kind === closers.at(-1) && (expected === ',' || isOpener(previous))) {
      closers.pop();
      expected = ',';
    } else if (expected === ',') {
      if (closers.length === 0) throw new NotJsonError('more text follows the end of the value', line);
      if (kind !== ',') throw new NotJsonError(`a comma or ${closers.at(-1)} is missing`, line);
      expected = closers.at(-1) === '}' ? 'name' : 'value';
    } else if (expected === ':') {
      if (kind !== ':') throw new NotJsonError('a colon is missing', line);
      expected = 'value';
    } else if (expected === 'name') {
      if (kind !== 'string' && kind !== 'open') throw new NotJsonError('a name in double quotes is missing', line);
      expected = kind === 'open' && pieces[index + 1]?.kind !== ':' ? ',' : ':';
    } else if (isOpener(piece)) {
      if (closers.push(kind === '{' ? '}' : ']') > DEEPEST)
        throw new NotJsonError(`it nests more than ${DEEPEST} levels deep`, line);
      expected = kind === '{' ? 'name' : 'value';
    } else if (kind === 'string' || kind === 'literal' || kind === 'open') expected = ',';
    else throw new NotJsonError('a value is missing', line);
  }
  if (closers.length > 0) throw new NotJsonError(`a closing ${closers.at(-1)} is missing`, pieces.at(-1)?.line ?? 0);
}
