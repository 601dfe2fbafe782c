import { InputError } from '../errors';
import { compareDecimals, jsonEquals } from '../query/exact';
import type { JsonMatch } from '../query/json-path';
import { jsonKeywordFor } from '../syntax/json-keywords';
import { type Expected, readingsOf } from './expected';
import { statusClassOf } from './measures';

const VALUE_AND_MORE = /^(-?\d[\d.]*|true|false|null|"[^"]*"|'[^']*')(?:\s+(#|\/\/)|\s*(&&|\|\|)|[;,]$)/;
/** Without a space after it, `#` may well be text, as in `Order #5`. */
const TEXT_AND_COMMENT = /^(.*?\S)\s+(#|\/\/)\s/;

export function equals({ type, text, json }: JsonMatch, expected: Expected): boolean {
  if (type === 'string') return readingsOf(expected).includes(text);
  if (type === 'number') return compareDecimals(text, expected.text) === 0;
  return jsonEquals(json, expected.text);
}

/**
 * Anything differs from a value that was written wrongly. For an `actual` that differs from `expected`, throws if that
 * may be the only reason.
 */
export function refuseAccidentalDifference(actual: JsonMatch, { text }: Expected): void {
  const [, value, comment, logic] = VALUE_AND_MORE.exec(text) ?? TEXT_AND_COMMENT.exec(text) ?? [];
  if (value !== undefined) {
    const unquoted = /^["']/.test(value) ? value.slice(1, -1) : undefined;
    if (equals(actual, { text: value, unquoted }) || (logic && actual.type !== 'string')) {
      const cure = comment ? 'Put the comment on a line of its own' : 'Write one value in each assertion';
      throw new InputError(`All of ${text} counts as the expected text. ${cure}, or put the text in quotes.`);
    }
  }
  if (
    actual.type === 'string' ? /^[“„‘](.*)[”“’]$/.exec(text)?.[1] === actual.text : jsonKeywordFor(text) === actual.json
  ) {
    throw new InputError(`${text} is only text here. Write ${actual.json}.`);
  }
  if (actual.type === 'number' && statusClassOf(text) === Math.floor(Number(actual.text) / 100)) {
    throw new InputError(`${text} is only text here. A class of statuses works in "?? status".`);
  }
  const isNested = actual.type === 'object' || actual.type === 'array';
  if (isNested && text.startsWith(actual.json.charAt(0)) && !jsonEquals(text, text)) {
    throw new InputError(`The expected value is not valid JSON, so every ${actual.type} would differ from it.`);
  }
}
