import { slice } from './source-line';
import type { Span, Token } from './tree';

/** `{{expression}}`. The span includes the braces. */
export interface Placeholder extends Span {
  /** Without the braces, white space and any `%`. */
  readonly expression: Token;
  /** `{{%name}}` */
  readonly encodes: boolean;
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
  readonly part: 'body' | 'headers';
  /** Empty where none is written. */
  readonly selector: string;
}

const MARKS = /\\\{\\\{|\\\}\\\}|\{\{([^{}\r\n]*)\}\}/g;
const PLACEHOLDER = /\{\{[^{}\r\n]*\}\}/y;
const EXCHANGE = /\.(request|response)\.(body|headers)(?:\.|$|(?=\[))/;

/** Splits text into literal pieces, with `\{\{` and `\}\}` unescaped, and placeholders. */
export function scanTemplate(token: Token): (string | Placeholder)[] {
  const { text } = token;
  if (!text.includes('{')) return [text];
  const pieces: (string | Placeholder)[] = [];
  let consumed = 0;
  let openEscapes = 0;
  for (const match of text.matchAll(MARKS)) {
    let piece: string | Placeholder | undefined;
    if (match[1] !== undefined) {
      piece = placeholderAt(token, match.index, match.index + match[0].length);
    } else if (match[0] === '\\{\\{') {
      piece = '{{';
      openEscapes++;
    } else if (openEscapes > 0) {
      piece = '}}';
      openEscapes--;
    }
    if (piece === undefined) continue;
    pieces.push(text.slice(consumed, match.index), piece);
    consumed = match.index + match[0].length;
  }
  pieces.push(text.slice(consumed));
  return pieces;
}

export function placeholdersIn(token: Token): Placeholder[] {
  const { text } = token;
  if (text.includes('\\')) return scanTemplate(token).filter((piece) => typeof piece !== 'string');
  // Without escapes there is no need to cut the text up, which counts when a whole file is checked.
  const found: Placeholder[] = [];
  for (let at = text.indexOf('{{'); at >= 0; at = text.indexOf('{{', at + 1)) {
    PLACEHOLDER.lastIndex = at;
    const placeholder = PLACEHOLDER.test(text) ? placeholderAt(token, at, PLACEHOLDER.lastIndex) : undefined;
    if (placeholder) found.push(placeholder);
  }
  return found;
}

function placeholderAt(token: Token, from: number, to: number): Placeholder | undefined {
  const inner = slice(token, from + 2, to - 2);
  // `{{}}` and `{{"a": 1}}` are nested braces of some other language.
  if (inner.text === '' || /^\\?["']/.test(inner.text)) return undefined;
  const encodes = inner.text.startsWith('%');
  const expression = encodes ? slice(inner, 1) : inner;
  // Without its quoting, a curl argument is shorter than its span; never point outside that span.
  const { start, end } = token;
  return {
    start: Math.min(start + from, end),
    end: Math.min(start + to, end),
    encodes,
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
    part: match[2] === 'body' ? 'body' : 'headers',
    selector: expression.slice(match.index + match[0].length),
  };
}

/** For text that stands in no document, such as a value from an environment. */
export function detachedToken(text: string): Token {
  return { text, start: 0, end: text.length };
}
