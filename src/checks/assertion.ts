import { messageOf } from '../errors';
import { codeIn, withoutComment, withoutPlaceholders } from '../syntax/assertion-text';
import { type OperatorPlace, spacedOperatorIn, symbolOperatorIn } from '../syntax/operators';
import { readExpression } from './js-line';
import { isMeasure, measureProblem } from './measures';
import { type Assertion, OPERATORS, type Subject, SUBJECTS, takesValue } from './vocabulary';

const NEEDED_ARGUMENT: Partial<Record<Subject, string>> = { header: 'a name', xpath: 'an XPath', js: 'an expression' };

/** Parses the text after `??`. */
export function parseAssertion(written: string): Assertion | { problem: string } {
  const text = written.trim();
  const word = /^[^\s=!<>]*/.exec(text)?.[0] ?? '';
  const subject = SUBJECTS.find((name) => name === word.toLowerCase());
  if (!subject) return { problem: `An assertion starts with one of ${SUBJECTS.join(', ')}, as in "?? status == 200".` };

  const rest = withoutComment(text).slice(word.length).trim();
  const place = subject === 'js' ? spacedOperatorIn(codeIn(rest)) : (spacedOperatorIn(rest) ?? symbolOperatorIn(rest));
  const reading = subject === 'js' ? readExpression(rest, place) : undefined;
  if (reading && 'problem' in reading) return reading;
  if (reading && 'whole' in reading)
    return { text, subject, argument: reading.whole, operator: 'isTrue', expected: '' };
  if (!place) return { problem: `The assertion needs one of these operators: ${OPERATORS.join(', ')}.` };

  const assertion = { text, subject, ...sidesOf(rest, place), ...reading };
  const problem = argumentProblem(assertion) ?? expectedProblem(assertion);
  return problem ? { problem } : assertion;
}

/** The regular expression of `matches`. A leading `(?i)` ignores case. Throws a SyntaxError. */
export function patternOf(text: string): RegExp {
  const flags = /^\(\?([ims]+)\)/.exec(text);
  return new RegExp(text.slice(flags?.[0].length), (flags?.[1] ?? '') + (/\\[pPu]\{/.test(text) ? 'u' : ''));
}

/** A name that no header can have is always missing, so `!=` and `isFalse` could never fail. */
export function headerNameProblem(name: string): string | undefined {
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(name) && !/^'.*'$/.test(name)) return undefined;
  return `"${name}" is not the name of a header. Write it without a colon, quotes or spaces.`;
}

function sidesOf(
  text: string,
  { operator, start, end }: OperatorPlace,
): Pick<Assertion, 'argument' | 'operator' | 'expected'> {
  return { argument: text.slice(0, start).trim(), operator, expected: text.slice(end).trim() };
}

function argumentProblem({ subject, argument, operator }: Assertion): string | undefined {
  const needed = NEEDED_ARGUMENT[subject];
  if (needed && !argument) return `"${subject}" needs ${needed} before "${operator}".`;
  if (subject === 'js' || subject === 'xpath') return undefined;
  // Left alone, the "not" of `body a not contains x` would pass for a part of the path.
  const stray = isMeasure(subject) ? argument : /\s(not|!)$/i.exec(argument)?.[1];
  if (stray) return `"${stray}" is not an operator. These are: ${OPERATORS.join(', ')}.`;
  if (subject === 'header') return argument.includes('{{') ? undefined : headerNameProblem(argument);
  const hasComment = /^[^/'"{]*\s(?:#|\/\/)\s/.test(argument);
  return hasComment ? `"${operator}" stands in a comment. Write the operator directly after the path.` : undefined;
}

function expectedProblem({ subject, operator, expected }: Assertion): string | undefined {
  if (!takesValue(operator)) return expected ? `"${operator}" takes no value after it.` : undefined;
  if (!expected)
    return `"${operator}" needs a value after it.${isMeasure(subject) ? '' : ' An empty string is written "".'}`;
  if (withoutPlaceholders(expected) !== expected) return undefined;
  const problem = isMeasure(subject) ? measureProblem(subject, operator, expected) : undefined;
  if (problem || operator !== 'matches') return problem;
  try {
    patternOf(expected);
    return undefined;
  } catch (error) {
    return `${messageOf(error)}.`;
  }
}
