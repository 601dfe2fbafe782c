import { slice } from './source-line';
import type { Span, Token } from './tree';

/** `{{expression}}`. The span includes the braces. */
export interface Placeholder extends Span {
  /** Without the braces, white space and any `%` or `&`. */
  readonly expression: Token;
  /** `{{%name}}` */
  readonly encodes: boolean;
  /** `{{&name}}` */
  readonly isVerbatim: boolean;
  /** The placeholders directly inside its expression. */
  readonly inner: readonly Placeholder[];
}

export type Reference =
  /** The name may go on into an object, as in `user.roles[0]`. */
  | { readonly kind: 'variable'; readonly name: string }
  /** The name keeps its `$`. */
  | { readonly kind: 'dynamic'; readonly name: string; readonly argumentText: string }
  | ExchangeReference;

/** `{{login.response.body.$.token}}` */
export interface ExchangeReference {
  readonly kind: 'exchange';
  readonly request: string;
  readonly side: 'request' | 'response';
  readonly part: 'body' | 'headers' | 'cookies';
  /** Empty where none is written. */
  readonly selector: string;
}

const MARKS = /\\\{\\\{|\\\}\\\}|\{(?=\{)/g;
const BRACE_OR_LINE_END = /[{}\r\n]/g;
/** A path or a dynamic variable, up to a place inside one of its strings. */
const IN_QUOTED_ARGUMENT = /^\s*[%&]?(?:\$|[^"'[]*\[)(?:[^"']|"[^"]*"|'[^']*')*(?:"[^"]*|'[^']*)$/;
const LONGEST_WITH_BRACES = 500;
const DEEPEST_NESTING = 8;
const NONE: readonly Placeholder[] = [];
const EXCHANGE = /\.(request|response)\.(body|headers|(?<=response\.)cookies)(?:\.|$|(?=\[))/;

/** Splits text into literal pieces, with `\{\{` and `\}\}` unescaped, and placeholders. */
export function scanTemplate(token: Token): (string | Placeholder)[] {
  const { text } = token;
  if (!text.includes('{')) return [text];
  const pieces: (string | Placeholder)[] = [];
  let consumed = 0;
  let openEscapes = 0;
  for (const match of text.matchAll(MARKS)) {
    if (match.index < consumed) continue;
    let piece: string | Placeholder | undefined;
    let end = match.index + match[0].length;
    if (match[0] === '{') {
      end = placeholderEnd(text, match.index);
      piece = end < 0 ? undefined : placeholderAt(token, match.index, end);
    } else if (match[0] === '\\{\\{') {
      piece = '{{';
      openEscapes++;
    } else if (openEscapes > 0) {
      piece = '}}';
      openEscapes--;
    }
    if (piece === undefined) continue;
    pieces.push(text.slice(consumed, match.index), piece);
    consumed = end;
  }
  pieces.push(text.slice(consumed));
  return pieces;
}

/** The outermost ones. */
export function placeholdersIn(token: Token): Placeholder[] {
  const { text } = token;
  if (text.includes('\\')) return scanTemplate(token).filter((piece) => typeof piece !== 'string');
  // Without escapes there is no need to cut the text up, which counts when a whole file is checked.
  const found: Placeholder[] = [];
  for (let at = text.indexOf('{{'); at >= 0; at = text.indexOf('{{', at + 1)) {
    const end = placeholderEnd(text, at);
    if (end < 0) continue;
    found.push(placeholderAt(token, at, end));
    at = end - 1;
  }
  return found;
}

/** With the nested ones, each before the one that holds it. */
export function allPlaceholdersIn(token: Token): Placeholder[] {
  return placeholdersIn(token).flatMap(withInner);
}

export function withInner(placeholder: Placeholder): Placeholder[] {
  return [...placeholder.inner.flatMap(withInner), placeholder];
}

/** The offset after the placeholder whose `{{` stands at `from`, or -1 if the braces open none. */
export function placeholderEnd(text: string, from: number, depth = 1): number {
  for (let at = from + 2; ;) {
    BRACE_OR_LINE_END.lastIndex = at;
    if (!BRACE_OR_LINE_END.test(text)) return -1;
    at = BRACE_OR_LINE_END.lastIndex - 1;
    // `{{}}` and `{{"a": 1}}` are nested braces of some other language.
    if (text.startsWith('}}', at)) return /^\s*(?:$|\\?["'])/.test(text.slice(from + 2, at)) ? -1 : at + 2;
    if (text.startsWith('{{', at)) at = depth < DEEPEST_NESTING ? placeholderEnd(text, at, depth + 1) : -1;
    else at = isQuotedBrace(text, from, at) ? at + 1 : -1;
    if (at < 0) return -1;
  }
}

/** As in the regular expression of a filter. */
function isQuotedBrace(text: string, from: number, at: number): boolean {
  return (
    at - from < LONGEST_WITH_BRACES && /[{}]/.test(text.charAt(at)) && IN_QUOTED_ARGUMENT.test(text.slice(from + 2, at))
  );
}

function placeholderAt(token: Token, from: number, to: number): Placeholder {
  const content = slice(token, from + 2, to - 2);
  const encodes = content.text.startsWith('%');
  const isVerbatim = content.text.startsWith('&');
  const expression = encodes || isVerbatim ? slice(content, 1) : content;
  // Without its quoting, a curl argument is shorter than its span; never point outside that span.
  const { start, end } = token;
  return {
    start: Math.min(start + from, end),
    end: Math.min(start + to, end),
    encodes,
    isVerbatim,
    inner: expression.text.includes('{{') ? placeholdersIn(expression) : NONE,
    expression:
      expression.end <= end ? expression : { text: expression.text, start: Math.min(expression.start, end), end },
  };
}

export function parseReference(expression: string): Reference {
  if (expression.startsWith('$')) {
    const name = /^[^\s(]+/.exec(expression)?.[0] ?? '';
    return { kind: 'dynamic', name, argumentText: expression.slice(name.length).trim() };
  }
  const match = expression.includes('.') ? EXCHANGE.exec(expression) : null;
  if (!match) return { kind: 'variable', name: expression };
  return {
    kind: 'exchange',
    request: expression.slice(0, match.index),
    side: match[1] === 'request' ? 'request' : 'response',
    part: match[2] as ExchangeReference['part'],
    selector: expression.slice(match.index + match[0].length),
  };
}

/** For text that stands in no document, such as a value from an environment. */
export function detachedToken(text: string): Token {
  return { text, start: 0, end: text.length };
}
