// The operators of an assertion, and where one stands in its line.
import { isCommentText } from './source-line';

const WITH_VALUE = [
  '==',
  '!=',
  '<',
  '<=',
  '>',
  '>=',
  'startsWith',
  'endsWith',
  'contains',
  'matches',
  'md5',
  'sha256',
  'sha512',
] as const;
const WITHOUT_VALUE = ['exists', 'isTrue', 'isFalse', 'isNumber', 'isString', 'isBoolean', 'isArray'] as const;

export type Operator = (typeof WITH_VALUE)[number] | (typeof WITHOUT_VALUE)[number];

export const OPERATORS: readonly Operator[] = [...WITH_VALUE, ...WITHOUT_VALUE];

export function takesValue(operator: Operator): boolean {
  return WITH_VALUE.some((name) => name === operator);
}

const SPELLINGS = new Map<string, Operator>([
  ...OPERATORS.map((operator): [string, Operator] => [operator.toLowerCase(), operator]),
  ['===', '=='],
  ['equals', '=='],
  ['!==', '!='],
  ['not equals', '!='],
  ['includes', 'contains'],
]);
const SPACED_OPERATOR = new RegExp(`(?<=^|\\s)(?:${[...SPELLINGS.keys()].join('|')})(?=\\s|$)`, 'iy');
const SYMBOL_OPERATOR = /[=!]==?|[<>]=?/y;

export interface OperatorPlace {
  readonly operator: Operator;
  readonly start: number;
  readonly end: number;
}

/** The first operator with white space around it. */
export function spacedOperatorIn(text: string): OperatorPlace | undefined {
  const [first, second] = operatorsIn(text, SPACED_OPERATOR);
  // In `body md5 == x` and `body matches isArray`, the first word is a member's name.
  const isName = first?.start === 0 && /^\w/.test(text) && second && text.slice(first.end, second.start).trim() === '';
  if (!isName) return first;
  const after = text.slice(second.end).trim();
  return (takesValue(second.operator) ? after !== '' : after === '' || isCommentText(after)) ? second : first;
}

export function symbolOperatorIn(text: string): OperatorPlace | undefined {
  const [first] = operatorsIn(text, SYMBOL_OPERATOR);
  return first;
}

/** The operators that stand outside quotes and brackets. */
function* operatorsIn(text: string, pattern: RegExp): Generator<OperatorPlace, undefined> {
  let depth = 0;
  let quote: string | undefined;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (quote) {
      if (character === '\\') at++;
      else if (character === quote) quote = undefined;
    } else if ('\'"`'.includes(character)) quote = character;
    else if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
    else if (depth <= 0) {
      pattern.lastIndex = at;
      const spelling = pattern.exec(text)?.[0] ?? '';
      const operator = SPELLINGS.get(spelling.toLowerCase());
      if (!operator) continue;
      yield { operator, start: at, end: at + spelling.length };
      at += spelling.length - 1;
    }
  }
}
