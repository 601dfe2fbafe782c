import { InputError } from '../errors';
import { isXmlType, mediaTypeOf } from '../headers';
import { MalformedDataError } from '../query/errors';
import type { PathKey } from '../query/format-path';
import {
  type ByteSource,
  checkJson,
  compileJsonPath,
  findJson,
  type JsonRange,
  readMatch,
  sourceOf,
} from '../query/json-path';
import { type JsonType, LARGEST_VALUE } from '../query/json-reader';
import { TimeLimit } from '../query/time-limit';
import type { XmlMatch } from '../query/xml-path';
import { formatBytes } from '../units';
import type { ReceivedBody, ReceivedResponse } from './response';
import { DECLARATION_BYTES, decodeText, encodingOf } from './text';

export type TypedBody = Pick<ReceivedResponse, 'body' | 'contentType'>;

export interface BodyKey {
  readonly key: PathKey;
  readonly type: JsonType;
  /** The value's JSON on one line if it is short; else only its brackets or quotes. */
  readonly preview: string;
}

/** XML is parsed into a tree in memory. */
export const LARGEST_XML = 10_000_000;
const XPATH_LIMIT_MS = 5000;
/** A body up to this size is checked whole; of a larger one, only the part that a path walks. */
const LARGEST_CHECKED_JSON = 1_000_000;
const KEY_LIMITS = { members: 500, elements: 20, previewBytes: 80, bytesRead: 16_000_000 };

class BodyTooLargeError extends InputError {
  override readonly name = 'BodyTooLargeError';

  constructor(size: number, limit: number, purpose: string) {
    super(`The body has ${formatBytes(size)}, and the limit for ${purpose} is ${formatBytes(limit)}.`);
  }
}

/** The value of `{{name.response.body.SELECTOR}}`: the first match, or `undefined` if there is none. */
export async function selectValue(
  response: TypedBody,
  selector: string,
  signal?: AbortSignal,
): Promise<{ text: string; shape?: 'body' | 'markup' } | undefined> {
  const [, forced, path = ''] = /^(?:as(Json|Xml)\.)?(.*)$/s.exec(selector.trim()) ?? [];
  if (path === '*') return { text: await readText(response, LARGEST_VALUE, 'using it whole'), shape: 'body' };
  if (forced ? forced === 'Xml' : await isXPath(response, path)) {
    const [match] = await selectMarkup(response, path);
    return match && { text: match.text, shape: match.isMarkup ? 'markup' : undefined };
  }
  const compiled = await compileJsonPath(path);
  const source = await jsonSourceOf(response);
  for await (const range of findJson(source, compiled, { limit: 1, signal }))
    return { text: (await readMatch(source, range)).text };
  return undefined;
}

/** The first keys or indexes below a JSONPath, for completion. It is quick on any body, and never throws for a bad one. */
export async function keysAt(response: TypedBody, path: string): Promise<BodyKey[]> {
  const keys: BodyKey[] = [];
  try {
    const below = await compileJsonPath(`${path.replace(/^asJson\.|\.$/g, '')}[*]`);
    const source = await jsonSourceOf(response);
    for await (const range of findJson(firstBytesOf(source), below, { limit: KEY_LIMITS.members, startsOnly: true })) {
      const key = range.keys.at(-1) ?? '';
      if (typeof key === 'number' && key >= KEY_LIMITS.elements) break;
      if (keys.some((known) => known.key === key)) continue;
      keys.push({ key, type: range.type, preview: await previewOf(source, range) });
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return keys;
}

/** Whether a path that does not name its language is meant as XPath. */
export async function isXPath({ body, contentType }: TypedBody, path: string): Promise<boolean> {
  if (path.startsWith('$')) return false;
  if (path.startsWith('/') || isXmlType(mediaTypeOf(contentType))) return true;
  return /^\s*</.test(decodeText(await body.read(0, DECLARATION_BYTES), contentType));
}

export async function selectMarkup(response: TypedBody, path: string): Promise<XmlMatch[]> {
  const text = await readText(response, LARGEST_XML, 'XPath');
  const { parseXml, selectXml } = await import('../query/xml-path');
  const isHtml = mediaTypeOf(response.contentType) === 'text/html' && !/^\s*<\?xml/.test(text);
  const parse = isHtml ? (await import('../query/html')).parseHtml : parseXml;
  const limit = new TimeLimit(XPATH_LIMIT_MS, `The XPath takes more than ${XPATH_LIMIT_MS / 1000} s on this body.`);
  return limit.run(() => selectXml(parse(text), path));
}

/** The body as UTF-8, whatever its Content-Type calls it. */
export async function jsonSourceOf(response: TypedBody): Promise<ByteSource> {
  const { body, contentType } = response;
  const isSmall = body.size <= LARGEST_CHECKED_JSON;
  if (!isSmall && encodingOf(await body.read(0, DECLARATION_BYTES), contentType) === 'utf-8') return buffered(body);
  const text = await readText(response, LARGEST_VALUE, 'JSON that is not in UTF-8');
  if (isSmall) checkJson(text);
  return sourceOf(Buffer.from(text));
}

export async function readText({ body, contentType }: TypedBody, limit: number, purpose: string): Promise<string> {
  if (body.size > limit) throw new BodyTooLargeError(body.size, limit, purpose);
  return decodeText(await body.read(0, body.size), contentType);
}

/** Most matches lie in the bytes that the search read last. */
function buffered(body: ReceivedBody): ByteSource {
  let kept: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };
  return {
    async read(start, end) {
      const offset = start - kept.start;
      if (offset >= 0 && end - kept.start <= kept.bytes.length) return kept.bytes.subarray(offset, end - kept.start);
      const bytes = await body.read(start, end);
      if (offset >= 0 || bytes.length >= kept.bytes.length) kept = { start, bytes };
      return bytes;
    },
  };
}

/** Ends early, so that a search gives up soon. */
function firstBytesOf(source: ByteSource): ByteSource {
  let left = KEY_LIMITS.bytesRead;
  return {
    read: (start, end) => ((left -= end - start) > 0 ? source.read(start, end) : Promise.resolve(Buffer.alloc(0))),
  };
}

/** A value is never cut short, because half a secret would escape masking. */
async function previewOf(source: ByteSource, range: JsonRange): Promise<string> {
  const head = sourceOf(await source.read(range.start, range.start + KEY_LIMITS.previewBytes));
  try {
    for await (const value of findJson(head, await compileJsonPath('$'))) {
      return (await readMatch(head, value)).json.replace(/[\r\n]\s*/g, ' ');
    }
  } catch (error) {
    if (!(error instanceof MalformedDataError)) throw error;
  }
  return { object: '{…}', array: '[…]', string: '"…"' }[range.type as string] ?? '…';
}
