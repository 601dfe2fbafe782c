import type { JsonMatch } from '../query/json-path';
import { stringOf, typeStartingWith } from '../query/json-reader';
import type { Expected } from './expected';
import { digestOf, isHash, predicateOf, spellDigest } from './operators';
import type { Operator } from './vocabulary';

/** What an assertion asks of its subject. */
export interface Condition {
  readonly operator: Operator;
  readonly expected: Expected;
}

export interface Verdict {
  readonly passed: boolean;
  /** Absent where the subject has no value. */
  readonly actual?: JsonMatch;
  /** Which of several matches failed. */
  readonly where?: string;
}

export function matchOfJson(json: string): JsonMatch {
  const type = typeStartingWith(json.charCodeAt(0)) ?? 'null';
  return { type, json, text: type === 'string' ? stringOf(json) : json };
}

export function matchOfText(text: string): JsonMatch {
  return { type: 'string', json: JSON.stringify(text), text };
}

export async function judge(actual: JsonMatch | undefined, { operator, expected }: Condition): Promise<Verdict> {
  if (!actual) return { passed: operator === '!=' || operator === 'isFalse' };
  const passed = await predicateOf(operator, expected)(actual);
  if (!isHash(operator)) return { passed, actual };
  return { passed, actual: matchOfText(spellDigest(await digestOf(operator, [Buffer.from(actual.text)]), expected)) };
}

/** For a header or XML, which can say "false" only as text. */
export function judgeText(text: string, condition: Condition): Promise<Verdict> {
  const asksForTruth = condition.operator === 'isTrue' || condition.operator === 'isFalse';
  return judge(
    asksForTruth && text.trim().toLowerCase() === 'false' ? matchOfJson('false') : matchOfText(text),
    condition,
  );
}
