import { readText, type TypedBody } from '../body/select';
import { utf8Chunks } from '../body/text';
import { isJsonType, mediaTypeOf } from '../headers';
import { jsonEquals } from '../query/exact';
import type { JsonMatch } from '../query/json-path';
import { LARGEST_VALUE } from '../query/json-reader';
import { formatBytes } from '../units';
import { refuseAccidentalDifference } from './equality';
import { readingsOf, soughtTextsOf } from './expected';
import { judgeJsonPath } from './judge-path';
import { digestOf, isDigest, isHash, spellDigest, TYPE_TESTS } from './operators';
import { type Condition, judge, matchOfJson, matchOfText, type Verdict } from './verdict';

const LARGEST_SHOWN = 1_000_000;

/** Judges a body as a whole. Hashes and searches for text stream, so they work at any size. */
export async function judgeBody(response: TypedBody, condition: Condition, signal?: AbortSignal): Promise<Verdict> {
  const { body, contentType } = response;
  const { operator, expected } = condition;
  const isJson = isJsonType(mediaTypeOf(contentType));
  if (isHash(operator)) {
    const digest = await digestOf(operator, body.chunks(signal));
    return { passed: isDigest(digest, expected), actual: matchOfText(spellDigest(digest, expected)) };
  }
  if (operator === 'contains' || operator === 'startsWith' || operator === 'endsWith') {
    // In the text of JSON, quotes are a part of what is sought.
    for (const sought of isJson ? [expected.text] : soughtTextsOf(expected)) {
      if (await search(utf8Chunks(body.chunks(signal), contentType), operator, sought)) return { passed: true };
    }
    return { passed: false, actual: await shown(response) };
  }
  if (operator === 'exists') {
    const isNull = isJson && body.size <= LARGEST_SHOWN && (await shown(response)).text.trim() === 'null';
    return isNull ? judge(matchOfJson('null'), condition) : { passed: body.size > 0 };
  }
  const asksForValue = operator in TYPE_TESTS || operator === 'isTrue' || operator === 'isFalse';
  if (isJson && asksForValue && body.size > 0) return judgeJsonPath(response, '$', condition, signal);

  const text = await readText(response, LARGEST_VALUE, `"${operator}" on a whole body`);
  const line = text.replace(/\r?\n$/, '');
  if (operator !== '==' && operator !== '!=') return judge(matchOfText(line), condition);
  const isEqual =
    readingsOf(expected).some((value) => value === text || value === line) || jsonEquals(text, expected.text);
  if (!isEqual && operator === '!=') {
    refuseAccidentalDifference(isJson && /^[[{]/.test(line) ? matchOfJson(line) : matchOfText(line), expected);
  }
  return { passed: isEqual === (operator === '=='), actual: matchOfText(text) };
}

async function shown(response: TypedBody): Promise<JsonMatch> {
  const { size } = response.body;
  return matchOfText(size > LARGEST_SHOWN ? `(${formatBytes(size)})` : await readText(response, size, 'showing it'));
}

async function search(
  chunks: AsyncIterable<Buffer>,
  operator: 'contains' | 'startsWith' | 'endsWith',
  text: string,
): Promise<boolean> {
  const sought = Buffer.from(text);
  let kept = Buffer.alloc(0);
  for await (const chunk of chunks) {
    kept = Buffer.concat([kept, chunk]);
    if (operator === 'contains' && kept.includes(sought)) return true;
    if (operator === 'startsWith' && kept.length >= sought.length) break;
    kept = kept.subarray(-(sought.length + '\r\n'.length));
  }
  if (operator === 'startsWith') return kept.subarray(0, sought.length).equals(sought);
  return ['', '\n', '\r\n'].some((lineEnd) => kept.toString().endsWith(text + lineEnd));
}
