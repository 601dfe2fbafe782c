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
  /** For `js a && b != c`, the `a`, which must be truthy. */
  readonly guard?: string;
}

export const SUBJECTS: readonly Subject[] = ['status', 'duration', 'header', 'body', 'xpath', 'js'];
export const OPERATORS: readonly Operator[] = [...WITH_VALUE, ...WITHOUT_VALUE];

export function takesValue(operator: Operator): boolean {
  return WITH_VALUE.some((name) => name === operator);
}

export function isOrdering(operator: Operator): boolean {
  return operator === '<' || operator === '<=' || operator === '>' || operator === '>=';
}

export function isComparison(operator: Operator): boolean {
  return operator === '==' || operator === '!=' || isOrdering(operator);
}

export function isSearch(operator: Operator): boolean {
  return operator === 'contains' || operator === 'startsWith' || operator === 'endsWith' || operator === 'matches';
}
