import type { ReceivedResponse } from '../body/response';
import { isXPath } from '../body/select';
import { ReqlineError, type SourceLocation } from '../errors';
import { headerValues } from '../headers';
import type { Assertion, Operator } from './assertion';
import { resolveExpected, type Substitute } from './expected';
import { judgeBody } from './judge-body';
import { judgeJsonPath, judgeXPath } from './judge-path';
import { isHash } from './operators';
import type { CheckResult } from './results';
import type { ScriptOutcome, ScriptSource } from './script-call';
import { shorten } from './shorten';
import { type Condition, judge, matchOfJson, matchOfText, type Verdict } from './verdict';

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

async function judgeSubject(
  { subject, argument }: Assertion,
  condition: Condition,
  { response, durationMs, location, signal, runScript }: AssertionContext,
): Promise<Verdict> {
  switch (subject) {
    case 'status':
      return judge(matchOfJson(String(response.status)), condition);
    case 'duration':
      return judge(matchOfJson(String(Math.round(durationMs))), condition);
    case 'header':
      return judgeHeader(headerValues([...response.headers, ...response.trailers], argument), condition);
    case 'xpath':
      return judgeXPath(response, argument, condition);
    case 'body':
      if (!argument) return judgeBody(response, condition, signal);
      if (await isXPath(response, argument)) return judgeXPath(response, argument, condition);
      return judgeJsonPath(response, argument, condition, signal);
    case 'js': {
      const { value, error } = await runScript({ code: argument, location, isExpression: true });
      if (error) throw error;
      return judge(value === undefined ? undefined : matchOfJson(value), condition);
    }
  }
}

/** A repeated header passes if any of its values does, or all of them joined. `!=` must hold for each. */
async function judgeHeader(values: string[], condition: Condition): Promise<Verdict> {
  const joined = await judge(values.length > 0 ? matchOfText(values.join(', ')) : undefined, condition);
  if (values.length < 2) return joined;
  const verdicts = [joined, ...(await Promise.all(values.map((value) => judge(matchOfText(value), condition))))];
  const passes = ({ passed }: Verdict): boolean => passed;
  return { ...joined, passed: condition.operator === '!=' ? verdicts.every(passes) : verdicts.some(passes) };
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
    expected: shorten(isExact ? expected.text : `${operator} ${expected.text}`.trim(), LONGEST_SHOWN),
    actual: shorten(found ?? '(nothing)', LONGEST_SHOWN),
  };
}
