import { isXPath, jsonSourceOf, selectMarkup, type TypedBody } from '../body/select';
import { isXmlType, mediaTypeOf } from '../headers';
import { MalformedDataError } from '../query/errors';
import { jsonEquals } from '../query/exact';
import { formatJsonPath } from '../query/format-path';
import {
  type ByteSource,
  compileJsonPath,
  findJson,
  type JsonMatch,
  type JsonRange,
  readMatch,
} from '../query/json-path';
import { equals, refuseAccidentalDifference } from './equality';
import { predicateOf, TYPE_TESTS } from './operators';
import { type Condition, judge, judgeText, matchOfJson, type Verdict } from './verdict';

/** Matches are kept, for comparing as a list and for showing, while their JSON is shorter than this. */
const LONGEST_LIST = 1_000_000;

interface Placed {
  readonly match: JsonMatch;
  readonly where: () => string;
}

/** For a path that does not name its language. */
export async function judgePath(
  response: TypedBody,
  path: string,
  condition: Condition,
  signal: AbortSignal | undefined,
): Promise<Verdict> {
  if (!(await isXPath(response, path))) return judgeJsonPath(response, path, condition, signal);
  const verdict = await judgeXPath(response, path, condition);
  // `error.code` is valid XPath too. That it finds nothing in a gateway's error page says nothing about the JSON.
  const mayNameRoot = isXmlType(mediaTypeOf(response.contentType)) && !path.includes('.');
  if (verdict.actual || mayNameRoot || /[/(]|::/.test(path)) return verdict;
  throw new MalformedDataError(`The body is HTML or XML, not JSON. If "${path}" is an XPath, write "?? xpath".`);
}

export async function judgeJsonPath(
  response: TypedBody,
  pathText: string,
  condition: Condition,
  signal: AbortSignal | undefined,
): Promise<Verdict> {
  const path = await compileJsonPath(pathText);
  const source = await jsonSourceOf(response);
  const needsOnlyType = condition.operator in TYPE_TESTS;
  async function* matches(): AsyncGenerator<Placed> {
    for await (const range of findJson(source, path, { signal })) {
      const match = await (needsOnlyType ? outlineOf(source, range) : readMatch(source, range));
      yield { match, where: () => formatJsonPath(range.keys) };
    }
  }
  if (!path.isSingular) return judgeMany(matches(), condition);
  for await (const { match } of matches()) return judge(match, condition);
  return judge(undefined, condition);
}

/** As in chaining, the first match counts. */
export async function judgeXPath(response: TypedBody, path: string, condition: Condition): Promise<Verdict> {
  const [first] = await selectMarkup(response, path);
  if (!first || (first.text === 'NaN' && first.type === 'number')) return judge(undefined, condition);
  return first.type === 'string' ? judgeText(first.text, condition) : judge(matchOfJson(first.text), condition);
}

/** Stands in for a value that is too large to read just for its type. */
async function outlineOf(source: ByteSource, range: JsonRange): Promise<JsonMatch> {
  if (range.end - range.start <= LONGEST_LIST) return readMatch(source, range);
  return { type: range.type, json: `(a long ${range.type})`, text: `(a long ${range.type})` };
}

/** `contains` asks it of any match, `==` and `!=` also take a list of them all, and the rest must hold for every one. */
async function judgeMany(matches: AsyncIterable<Placed>, condition: Condition): Promise<Verdict> {
  const { operator, expected } = condition;
  const predicate = predicateOf(operator, expected);
  const mayBeList = (operator === '==' || operator === '!=') && expected.text.startsWith('[');
  const longest = LONGEST_LIST + (mayBeList ? expected.text.length : 0);
  const list: string[] = [];
  let length = 0;
  let failure: Verdict | undefined;
  for await (const { match, where } of matches) {
    if (length < longest) list.push(match.json);
    length += match.json.length;
    if (operator === 'contains') {
      if (equals(match, expected) || (match.type !== 'number' && (await predicate(match)))) return { passed: true };
    } else if (!failure && !(await predicate(match))) {
      failure = { ...(await judge(match, condition)), where: where() };
      if (!mayBeList) return failure;
    }
  }
  const actual = matchOfJson(`[${list.join(',')}]`);
  if (mayBeList && length < longest && jsonEquals(actual.json, expected.text))
    return { passed: operator === '==', actual };
  if (mayBeList && operator === '!=') refuseAccidentalDifference(actual, expected);
  if (list.length === 0) return judge(undefined, condition);
  return { passed: operator !== 'contains' && !failure, actual };
}
