import type { ReceivedResponse } from '../body/response';
import type { TypedBody } from '../body/select';
import { InputError, ReqlineError, type SourceLocation } from '../errors';
import { headerValues } from '../headers';
import { isDecimal } from '../query/exact';
import { holds } from '../query/filter';
import type { JsonMatch } from '../query/json-path';
import { shortenBetweenWords } from '../shorten';
import { headerNameProblem } from './assertion';
import { equals } from './equality';
import { resolveExpected, type Substitute } from './expected';
import { judgeBody } from './judge-body';
import { judgePath, judgeXPath } from './judge-path';
import { isMeasure, measureProblem, statusClassOf } from './measures';
import { isHash } from './operators';
import type { CheckResult } from './results';
import type { ScriptOutcome, ScriptSource } from './script-call';
import { ScriptError } from './script/errors';
import { judgeReceived } from './socket-body';
import { type Condition, judge, judgeText, matchOfJson, type Verdict } from './verdict';
import { type Assertion, isOrdering, isSearch, type Operator, takesValue } from './vocabulary';

export interface AssertionContext {
  readonly response: Pick<ReceivedResponse, 'status' | 'headers' | 'trailers' | 'body' | 'contentType'>;
  readonly durationMs: number;
  readonly location: SourceLocation;
  readonly signal?: AbortSignal;
  readonly substitute: Substitute;
  /** Runs the expression of `?? js` as it would a response handler. */
  readonly runScript: (script: ScriptSource) => Promise<ScriptOutcome>;
}

const LONGEST_SHOWN = 20_000;
const LONGEST_IN_MESSAGE = 200;
const PHRASES: Record<Operator, string> = {
  '==': 'be',
  '!=': 'differ from',
  '<': 'be less than',
  '<=': 'be at most',
  '>': 'be greater than',
  '>=': 'be at least',
  startsWith: 'start with',
  endsWith: 'end with',
  contains: 'contain',
  matches: 'match',
  md5: 'have the MD5 hash',
  sha256: 'have the SHA-256 hash',
  sha512: 'have the SHA-512 hash',
  exists: 'exist',
  isTrue: 'be true',
  isFalse: 'be false',
  isNumber: 'be a number',
  isString: 'be a string',
  isBoolean: 'be a boolean',
  isArray: 'be an array',
};

/** A subject that cannot be read, such as a path into a body that is not JSON, fails the check with the reason. */
export async function evaluateAssertion(assertion: Assertion, context: AssertionContext): Promise<CheckResult> {
  const { subject, operator } = assertion;
  // A value must never become code.
  const isTemplate = subject !== 'js' && assertion.argument.includes('{{');
  const argument = isTemplate ? await context.substitute(assertion.argument) : assertion.argument;
  const condition = { operator, expected: await resolveExpected(assertion.expected, context.substitute) };
  const check = { name: assertion.text, location: context.location };
  try {
    const problem = filledProblem(assertion, argument, condition.expected.text);
    if (problem) throw new InputError(problem);
    const verdict = await judgeSubject({ ...assertion, argument }, condition, context);
    if (verdict.passed) return { ...check, passed: true };
    return {
      ...check,
      passed: false,
      ...explain(verdict.where ?? `${subject} ${argument}`.trim(), condition, verdict),
    };
  } catch (error) {
    if (!(error instanceof ReqlineError) || error.kind === 'cancelled') throw error;
    return { ...check, passed: false, message: error.message };
  }
}

/** What is wrong with an assertion once its placeholders have these values. */
function filledProblem(assertion: Assertion, argument: string, expected: string): string | undefined {
  const { subject, operator } = assertion;
  if (assertion.argument && !argument.trim()) return `${assertion.argument} is empty, so it selects nothing.`;
  if (isSearch(operator) && !expected) return `${assertion.expected} is empty, so "${operator}" could not fail.`;
  if (subject === 'header') return headerNameProblem(argument);
  return isMeasure(subject) && takesValue(operator) ? measureProblem(subject, operator, expected) : undefined;
}

async function judgeSubject(assertion: Assertion, condition: Condition, context: AssertionContext): Promise<Verdict> {
  const { subject, argument } = assertion;
  const { response, durationMs, signal } = context;
  const onBody = (work: (body: TypedBody) => Promise<Verdict>): Promise<Verdict> =>
    judgeReceived(response, condition, work, signal);
  switch (subject) {
    case 'status':
      return judgeStatus(response.status, condition);
    case 'duration':
      return judge(matchOfJson(String(Math.round(durationMs))), condition);
    case 'header':
      return judgeHeader(headerValues([...response.headers, ...response.trailers], argument), condition);
    case 'xpath':
      return onBody((body) => judgeXPath(body, argument, condition));
    case 'body':
      return onBody((body) =>
        argument ? judgePath(body, argument, condition, signal) : judgeBody(body, condition, signal),
      );
    case 'js':
      return judgeExpression(assertion, condition, context);
  }
}

/** With a class, the classes are compared: `< 4xx` ends at 399, and `<= 4xx` at 499. */
async function judgeStatus(status: number, condition: Condition): Promise<Verdict> {
  const actual = matchOfJson(String(status));
  const wanted = statusClassOf(condition.expected.text);
  if (wanted === undefined) return judge(actual, condition);
  return { passed: holds(condition.operator, Math.floor(status / 100) - wanted), actual };
}

/**
 * A repeated header passes if any of its values does, or all of them joined. What denies or sets a bound must hold for
 * each, or an assertion and its opposite could both pass.
 */
async function judgeHeader(values: string[], condition: Condition): Promise<Verdict> {
  if (values.length === 0) return judge(undefined, condition);
  const { operator } = condition;
  const joined = await judgeText(values.join(', '), condition);
  if (values.length === 1) return joined;
  const verdicts = await Promise.all(values.map((value) => judgeText(value, condition)));
  const hasNoJoinedValue = isOrdering(operator) || operator === 'isTrue' || operator === 'isFalse';
  if (!hasNoJoinedValue) verdicts.push(joined);
  const needsAll = isOrdering(operator) || operator === '!=' || operator === 'isFalse';
  const passes = ({ passed }: Verdict): boolean => passed;
  return { ...joined, passed: needsAll ? verdicts.every(passes) : verdicts.some(passes) };
}

async function judgeExpression(
  { argument, guard, operator, expected }: Assertion,
  condition: Condition,
  context: AssertionContext,
): Promise<Verdict> {
  const { location, runScript } = context;
  const ifUnmet = `client.assert(false, ${JSON.stringify(`Expected js ${guard?.trim()} to be true.`)})`;
  const code = guard ? `((${guard}) || ${ifUnmet})${argument.slice(guard.length)}` : argument;
  const { value, error, checks } = await runScript({ code, location, isExpression: true });
  if (error) throw error;
  const failed = checks.find(({ passed }) => !passed);
  if (failed) throw new ScriptError(failed.message ?? failed.name);
  const verdict = await judge(value === undefined ? undefined : matchOfJson(value), condition);
  if (verdict.passed && verdict.actual && operator === '!=')
    await refuseTextMeantAsCode(verdict.actual, expected, context);
  return verdict;
}

/** In `js a != b`, the `b` is text. That must not be all that makes it differ. */
async function refuseTextMeantAsCode(
  actual: JsonMatch,
  written: string,
  { location, runScript }: AssertionContext,
): Promise<void> {
  if (written.includes('{{') || isDecimal(written) || /^(?:"[^"]*"|'[^']*')$/.test(written)) return;
  const { value, error } = await runScript({ code: written, location, isExpression: true });
  if (error || value === undefined || !equals(actual, { text: matchOfJson(value).text })) return;
  throw new InputError(
    `${written} is only text here, and as JavaScript it is the same value. To compare with that, put the whole expression in parentheses.`,
  );
}

function explain(
  subject: string,
  { operator, expected }: Condition,
  { actual }: Verdict,
): Pick<CheckResult, 'message' | 'expected' | 'actual' | 'isExact'> {
  // Quotes show where a string is compared with something in quotes, or could be taken for another type.
  const needsQuotes = actual?.type === 'string' && (expected.unquoted !== undefined || !expected.text || !actual.text);
  const found = actual && (needsQuotes && !isHash(operator) ? actual.json : actual.text);
  const isShort = (text: string): boolean => text.length <= LONGEST_IN_MESSAGE && !text.includes('\n');
  const wanted = `${PHRASES[operator]} ${isShort(expected.text) ? expected.text : 'the given value'}`.trim();
  const but = found === undefined ? ', but there is none' : isShort(found) ? `, but got ${found}` : '';
  const isExact = operator === '==' || isHash(operator);
  return {
    isExact,
    message: `Expected ${subject} to ${wanted}${but}.`,
    expected: shortenBetweenWords(isExact ? expected.text : `${operator} ${expected.text}`.trim(), LONGEST_SHOWN),
    actual: shortenBetweenWords(found ?? '(nothing)', LONGEST_SHOWN),
  };
}
