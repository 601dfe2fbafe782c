import { messageOf } from '../errors';

export type Subject = 'status' | 'duration' | 'header' | 'body' | 'xpath' | 'js';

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

/** A `??` line. `argument` and `expected` are as written, with placeholders, and may be empty. */
export interface Assertion {
  readonly text: string;
  readonly subject: Subject;
  /** A header's name, a path or an expression. */
  readonly argument: string;
  readonly operator: Operator;
  readonly expected: string;
}

export const SUBJECTS: readonly Subject[] = ['status', 'duration', 'header', 'body', 'xpath', 'js'];
export const OPERATORS: readonly Operator[] = [...WITH_VALUE, ...WITHOUT_VALUE];

const NEEDED_ARGUMENT: Partial<Record<Subject, string>> = { header: 'a name', xpath: 'an XPath', js: 'an expression' };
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

interface OperatorPlace {
  readonly operator: Operator;
  readonly start: number;
  readonly end: number;
}

/** Parses the text after `??`. */
export function parseAssertion(written: string): Assertion | { problem: string } {
  const text = written.trim();
  const word = /^[^\s=!<>]*/.exec(text)?.[0] ?? '';
  const subject = SUBJECTS.find((name) => name === word.toLowerCase());
  if (!subject) return { problem: `An assertion starts with one of ${SUBJECTS.join(', ')}, as in "?? status == 200".` };

  const rest = text.slice(word.length).trim();
  const place = findOperator(rest, subject);
  if (!place && subject === 'js' && rest) return { text, subject, argument: rest, operator: 'isTrue', expected: '' };
  if (!place) return { problem: `The assertion needs one of these operators: ${OPERATORS.join(', ')}.` };

  const argument = rest.slice(0, place.start).trim();
  const assertion = { text, subject, argument, operator: place.operator, expected: rest.slice(place.end).trim() };
  const problem = argumentProblem(assertion) ?? expectedProblem(assertion);
  return problem ? { problem } : assertion;
}

/** The regular expression of `matches`. A leading `(?i)` ignores case. Throws a SyntaxError. */
export function patternOf(text: string): RegExp {
  const flags = /^\(\?([ims]+)\)/.exec(text);
  return new RegExp(text.slice(flags?.[0].length), (flags?.[1] ?? '') + (/\\[pPu]\{/.test(text) ? 'u' : ''));
}

function findOperator(text: string, subject: Subject): OperatorPlace | undefined {
  const [first, second] = operatorsIn(text, SPACED_OPERATOR);
  // In `body md5 == x` and `body matches isArray`, the first word is a member's name.
  const isName = first?.start === 0 && /^\w/.test(text) && second && text.slice(first.end, second.start).trim() === '';
  if (isName && takesValue(second.operator) === second.end < text.length) return second;
  if (first || subject === 'js') return first;
  const [unspaced] = operatorsIn(text, SYMBOL_OPERATOR);
  return unspaced;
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

function takesValue(operator: Operator): boolean {
  return WITH_VALUE.some((name) => name === operator);
}

function argumentProblem({ subject, argument, operator }: Assertion): string | undefined {
  const needed = NEEDED_ARGUMENT[subject];
  if (needed && !argument) return `"${subject}" needs ${needed} before "${operator}".`;
  if (subject === 'js' || subject === 'xpath') return undefined;
  // Left alone, the "not" of `body a not contains x` would pass for a part of the path.
  const stray = subject === 'status' || subject === 'duration' ? argument : /\s(not|!)$/i.exec(argument)?.[1];
  return stray ? `"${stray}" is not an operator. These are: ${OPERATORS.join(', ')}.` : undefined;
}

function expectedProblem({ operator, expected }: Assertion): string | undefined {
  if (!takesValue(operator)) return expected ? `"${operator}" takes no value after it.` : undefined;
  if (!expected) return `"${operator}" needs a value after it. An empty string is written "".`;
  if (operator !== 'matches' || expected.includes('{{')) return undefined;
  try {
    patternOf(expected);
    return undefined;
  } catch (error) {
    return `${messageOf(error)}.`;
  }
}
