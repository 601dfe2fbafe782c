import { InputError, messageOf } from '../errors';
import { compareDecimals, isDecimal } from '../query/exact';
import { holds } from '../query/filter';
import { type JsonMatch, selectJson } from '../query/json-path';
import type { JsonType } from '../query/json-reader';
import { TimeLimit } from '../query/time-limit';
import { patternOf } from './assertion';
import { equals, refuseAccidentalDifference } from './equality';
import { type Expected, readingsOf, soughtTextsOf } from './expected';
import { isSearch, type Operator } from './vocabulary';

export type Predicate = (actual: JsonMatch) => boolean | Promise<boolean>;

export const TYPE_TESTS: Partial<Record<Operator, (type: JsonType) => boolean>> = {
  exists: (type) => type !== 'null',
  isNumber: (type) => type === 'number',
  isString: (type) => type === 'string',
  isBoolean: (type) => type === 'boolean',
  isArray: (type) => type === 'array',
};

const PATTERN_LIMIT_MS = 1000;

export function predicateOf(operator: Operator, expected: Expected): Predicate {
  const predicate = plainPredicateOf(operator, expected);
  // Only a search that names null sees its letters: a token that is null must not match `^\w+$`.
  const skipsNull = isSearch(operator) && !/null/i.test(expected.text);
  return skipsNull ? (actual) => actual.type !== 'null' && predicate(actual) : predicate;
}

function plainPredicateOf(operator: Operator, expected: Expected): Predicate {
  const readings = soughtTextsOf(expected);
  switch (operator) {
    case '==':
      return (actual) => equals(actual, expected);
    case '!=':
      return (actual) => {
        if (equals(actual, expected)) return false;
        refuseAccidentalDifference(actual, expected);
        return true;
      };
    case '<':
    case '<=':
    case '>':
    case '>=':
      return (actual) => holds(operator, order(actual, expected));
    case 'startsWith':
      return ({ text }) => readings.some((reading) => text.startsWith(reading));
    case 'endsWith':
      return ({ text }) => readings.some((reading) => text.endsWith(reading));
    case 'contains':
      return (actual) => contains(actual, expected);
    case 'matches':
      return matcherOf(expected);
    case 'md5':
    case 'sha256':
    case 'sha512':
      return async ({ text }) => isDigest(await digestOf(operator, [Buffer.from(text)]), expected);
    case 'isTrue':
      return isTruthy;
    case 'isFalse':
      return (actual) => !isTruthy(actual);
    default:
      return ({ type }) => TYPE_TESTS[operator]?.(type) === true;
  }
}

export function isHash(operator: Operator): boolean {
  return operator === 'md5' || operator === 'sha256' || operator === 'sha512';
}

export async function digestOf(algorithm: string, chunks: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<Buffer> {
  const hash = (await import('node:crypto')).createHash(algorithm);
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest();
}

/** The digest in the notation of the expected one: hexadecimal or Base64. */
export function spellDigest(digest: Buffer, { text, unquoted = text }: Expected): string {
  if (!/^[\da-f]+$/i.test(unquoted)) return digest.toString('base64');
  return /[A-F]/.test(unquoted) ? digest.toString('hex').toUpperCase() : digest.toString('hex');
}

export function isDigest(digest: Buffer, expected: Expected): boolean {
  return readingsOf(expected).includes(spellDigest(digest, expected));
}

/** Numbers by value, also those in strings; other strings, such as ISO dates, by their characters. */
function order({ type, text }: JsonMatch, expected: Expected): number {
  const other = expected.unquoted ?? expected.text;
  if (type !== 'string' || isDecimal(text) || isDecimal(other)) return compareDecimals(text, other);
  return text === other ? 0 : text < other ? -1 : 1;
}

async function contains(actual: JsonMatch, expected: Expected): Promise<boolean> {
  if (actual.type !== 'array') return soughtTextsOf(expected).some((reading) => actual.text.includes(reading));
  return (await selectJson(actual.json, '$[*]')).some((element) => equals(element, expected));
}

function isTruthy({ type, text }: JsonMatch): boolean {
  if (type === 'number') return compareDecimals(text, '0') !== 0;
  return type === 'boolean' ? text === 'true' : type !== 'null' && text !== '';
}

function matcherOf({ text }: Expected): Predicate {
  const limit = new TimeLimit(PATTERN_LIMIT_MS, 'The regular expression takes too long. Make it simpler.');
  return (actual) =>
    limit.run(() => {
      try {
        return patternOf(text).test(actual.text);
      } catch (error) {
        throw new InputError(`${messageOf(error)}.`, { cause: error });
      }
    });
}
