import type { Operator } from '../syntax/operators';

export { type Operator, OPERATORS, takesValue } from '../syntax/operators';

export type Subject = 'status' | 'duration' | 'header' | 'body' | 'xpath' | 'js';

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

export function isOrdering(operator: Operator): boolean {
  return operator === '<' || operator === '<=' || operator === '>' || operator === '>=';
}

export function isComparison(operator: Operator): boolean {
  return operator === '==' || operator === '!=' || isOrdering(operator);
}

export function isSearch(operator: Operator): boolean {
  return operator === 'contains' || operator === 'startsWith' || operator === 'endsWith' || operator === 'matches';
}
