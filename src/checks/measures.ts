// A status and a duration are always numbers, so any other value would differ from them whatever the server did.
import { isDecimal } from '../query/exact';
import { isComparison, type Operator, type Subject } from './vocabulary';

type Measure = 'status' | 'duration';

export const STATUS_CLASSES: readonly string[] = ['1xx', '2xx', '3xx', '4xx', '5xx'];

export function isMeasure(subject: Subject): subject is Measure {
  return subject === 'status' || subject === 'duration';
}

/** 2 for `2xx`. */
export function statusClassOf(text: string): number | undefined {
  return STATUS_CLASSES.includes(text.toLowerCase()) ? Number(text.charAt(0)) : undefined;
}

/** `expected` has its placeholders filled in. */
export function measureProblem(subject: Measure, operator: Operator, expected: string): string | undefined {
  if (subject === 'status' && statusClassOf(expected) !== undefined) {
    if (isComparison(operator)) return undefined;
    return `"${operator}" does not take a class of statuses. Write "status == ${expected}".`;
  }
  if (operator === 'matches') return undefined;
  // A value in quotes is a string, which never equals a number. The other operators look inside the quotes.
  const isEquality = operator === '==' || operator === '!=';
  if (isDecimal(isEquality ? expected : expected.replace(/^(["'])(.*)\1$/, '$2'))) return undefined;
  const wanted =
    subject === 'status' ? 'a number such as 200, or a class such as 2xx' : 'a number of milliseconds, such as 500';
  return `A ${subject} is compared with ${wanted}, not with ${expected || 'an empty value'}.`;
}
