import { setImmediate as nextTurn } from 'node:timers/promises';
import { CancelledError, messageOf } from '../errors';
import { MalformedDataError } from './errors';
import type { PathKey } from './format-path';
import {
  type ByteRange,
  checkValueSize,
  type Child,
  JsonReader,
  type JsonType,
  type Reading,
  stringOf,
} from './json-reader';
import { parseJsonPath } from './parse-path';
import type { JsonPath } from './path-tree';
import { PathWalk } from './path-walk';
import { TimeLimit } from './time-limit';

export interface JsonMatch {
  readonly type: JsonType;
  /** The exact source text. */
  readonly json: string;
  /** A string without its quotes and escapes; anything else as its JSON. */
  readonly text: string;
}

/** Where a match stands in the bytes. */
export interface JsonRange extends ByteRange {
  readonly type: JsonType;
  /** The way to it from the root. */
  readonly keys: readonly PathKey[];
  /** The JSON of a match that is not in the bytes, which is what `.length` gives. Its range is empty. */
  readonly computed?: string;
}

/** UTF-8 JSON. `read` gives the bytes from `start` up to, not including, `end`; fewer only at the end. */
export interface ByteSource {
  read(start: number, end: number): Promise<Buffer>;
}

export interface FindOptions {
  /** Stops after this many matches. */
  readonly limit?: number;
  /** Gives each match at once, with an empty range, without looking for its end. */
  readonly startsOnly?: boolean;
  readonly signal?: AbortSignal;
}

const LONGEST_TURN_MS = 10;
const PATTERN_LIMIT_MS = 1000;

/** Throws a PathError. The parser of filters is loaded only for a path that has one. */
export async function compileJsonPath(path: string): Promise<JsonPath> {
  return parseJsonPath(path, path.includes('?') ? (await import('./parse-filter')).parseFilter : undefined);
}

/** Every match in a JSON text. Throws a PathError or a MalformedDataError. */
export async function selectJson(json: string, path: string): Promise<JsonMatch[]> {
  return (await locateJson(json, path)).map(({ type, json, text }) => ({ type, json, text }));
}

/** Like `selectJson`, with the place of each match in the text's UTF-8. */
export async function locateJson(json: string, path: string): Promise<(JsonMatch & ByteRange)[]> {
  const compiled = await compileJsonPath(path);
  checkJson(json);
  const source = sourceOf(Buffer.from(json));
  const matches: (JsonMatch & ByteRange)[] = [];
  for await (const range of findJson(source, compiled))
    matches.push({ start: range.start, end: range.end, ...(await readMatch(source, range)) });
  return matches;
}

/** For code that cannot wait, on a thread that may be stopped. Gives the source text of every match. */
export function selectJsonSync(json: string, path: JsonPath): string[] {
  const bytes = Buffer.from(json);
  const ranges: JsonRange[] = [];
  const reading = search(path, ranges, {});
  for (let step = reading.next(); !step.done;) {
    step = step.value ? reading.next(bytes.subarray(step.value.start, step.value.end)) : reading.next();
  }
  return ranges.map(({ computed, start, end }) => computed ?? bytes.toString('utf8', start, end));
}

/** Finds the matches in JSON of any size, in bounded memory, and lets other work run meanwhile. */
export function findJson(source: ByteSource, path: JsonPath, options: FindOptions = {}): AsyncGenerator<JsonRange> {
  const ranges: JsonRange[] = [];
  const timeLimit = path.hasPattern
    ? new TimeLimit(PATTERN_LIMIT_MS, 'A regular expression in the JSONPath takes too long. Make it simpler.')
    : undefined;
  return drive(search(path, ranges, options), ranges, source, options.signal, timeLimit);
}

/** Throws a PathError for a value above the size limit. */
export async function readMatch(source: ByteSource, { type, start, end, computed }: JsonRange): Promise<JsonMatch> {
  checkValueSize(end - start);
  const json = computed ?? (await source.read(start, end)).toString();
  return { type, json, text: type === 'string' ? stringOf(json) : json };
}

export function sourceOf(bytes: Buffer): ByteSource {
  return { read: (start, end) => Promise.resolve(bytes.subarray(start, end)) };
}

export function checkJson(json: string): void {
  try {
    JSON.parse(json.replace(/^\ufeff/, ''));
  } catch (error) {
    const reason = json.trim() === '' ? 'it is empty' : messageOf(error).replace(/, (\.\.\.)?".*$/s, '');
    throw new MalformedDataError(`The body is not valid JSON: ${reason}.`, { cause: error });
  }
}

function* search(path: JsonPath, ranges: JsonRange[], { limit = Infinity, startsOnly }: FindOptions): Reading<void> {
  const reader = new JsonReader();
  const root = yield* reader.root();
  let count = 0;
  yield* new PathWalk(reader, root).walk(root, path.segments, function* (found) {
    const { type, start, computed } = found;
    ranges.push({ type, start, end: startsOnly ? start : yield* reader.endOf(found), keys: keysOf(found), computed });
    return ++count < limit;
  });
}

function keysOf(value: Child): PathKey[] {
  const keys: PathKey[] = [];
  for (let node = value; node.parent; node = node.parent) keys.push(node.key);
  return keys.reverse();
}

async function* drive(
  reading: Reading<void>,
  ranges: JsonRange[],
  source: ByteSource,
  signal: AbortSignal | undefined,
  timeLimit: TimeLimit | undefined,
): AsyncGenerator<JsonRange> {
  let bytes: Buffer = Buffer.alloc(0);
  let turnStart = performance.now();
  for (;;) {
    if (signal?.aborted) throw new CancelledError();
    const step = timeLimit ? timeLimit.run(() => reading.next(bytes)) : reading.next(bytes);
    yield* ranges.splice(0);
    if (step.done) return;
    if (step.value) bytes = await source.read(step.value.start, step.value.end);
    if (performance.now() - turnStart > LONGEST_TURN_MS) {
      await nextTurn();
      turnStart = performance.now();
    }
  }
}
