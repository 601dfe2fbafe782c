import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { codeOf, messageOf, ReqlineError } from '../errors';
import { CutShortError } from '../transport/errors';
import type { IncomingBody } from '../transport/incoming-body';
import { HAS_ZSTD } from '../transport/request-headers';
import { formatBytes } from '../units';
import { DecodeError, ExpansionError } from './errors';

/** A body may grow to this size whatever it came as, and beyond it by this factor. */
const FREE_EXPANSION_BYTES = 256_000_000;
const MAX_EXPANSION = 500;
const MAX_CODINGS = 3;
const MAX_UNDECIDED_BYTES = 4_000_000;
/** Enough to tell the formats apart. */
const HEAD_BYTES = 4;
const OPTIONS = { chunkSize: 128 * 1024 };

interface Coding {
  /** Whether the bytes begin as this format must. Brotli and raw deflate have no such mark. */
  isMarked(head: Buffer): boolean;
  decoder(head: Buffer): Transform;
}

const hasZlibHeader = (head: Buffer): boolean =>
  head.length > 1 && (head.readUInt8(0) & 0x8f) === 8 && head.readUInt16BE(0) % 31 === 0;
const startsLike = (head: Buffer, hex: string): boolean => hex.startsWith(head.toString('hex', 0, hex.length / 2));
const gzip: Coding = { isMarked: (head) => startsLike(head, '1f8b'), decoder: () => zlib.createGunzip(OPTIONS) };
const CODINGS = new Map<string, Coding>([
  ['gzip', gzip],
  ['x-gzip', gzip],
  ['br', { isMarked: () => false, decoder: () => zlib.createBrotliDecompress(OPTIONS) }],
  [
    'deflate',
    {
      isMarked: hasZlibHeader,
      decoder: (head) => (hasZlibHeader(head) ? zlib.createInflate(OPTIONS) : zlib.createInflateRaw(OPTIONS)),
    },
  ],
]);
if (HAS_ZSTD) {
  const { createZstdDecompress } = zlib as unknown as { createZstdDecompress: (options: object) => Transform };
  CODINGS.set('zstd', {
    isMarked: (head) => startsLike(head, '28b52ffd'),
    decoder: () => createZstdDecompress(OPTIONS),
  });
}

/** The bytes were never in the named coding, so as they came they are the body. */
class MislabelledError extends DecodeError {}

/**
 * The body without its content codings. One that is not in them at all comes as it is, with a note. One that turns out
 * damaged throws a DecodeError, after `raw`, if given, has had all the bytes as they came.
 */
export async function* decodedChunks(
  body: IncomingBody,
  codings: readonly string[],
  onNote: ((note: string) => void) | undefined,
  raw?: { write(chunk: Buffer): Promise<void> },
): AsyncGenerator<Buffer> {
  let taken = 0;
  /** The bytes taken before any output, in case they are the body as it is. */
  let undecided: Buffer[] | undefined = [];
  // It has no `return`, so a decoder that fails leaves the rest of the body to be read.
  const source: AsyncIterator<Buffer> = {
    async next() {
      const result = await body.next();
      if (result.done) return result;
      taken += result.value.length;
      if (taken > MAX_UNDECIDED_BYTES) undecided = undefined;
      undecided?.push(result.value);
      await raw?.write(result.value);
      return result;
    },
  };
  try {
    if (codings.length > MAX_CODINGS) throw new MislabelledError(`it names more than ${MAX_CODINGS} codings`);
    const chunks = codings.reduceRight(
      (inner, name) => limited(decode(inner, name, body.endsWithConnection), () => taken),
      source,
    );
    for await (const chunk of { [Symbol.asyncIterator]: () => chunks }) {
      undecided = undefined;
      yield chunk;
    }
  } catch (error) {
    if (error instanceof MislabelledError && undecided) {
      onNote?.(`The body is not decoded but kept raw: ${error.message}.`);
      yield* undecided;
      yield* body;
      return;
    }
    if (error instanceof DecodeError && raw) for await (const chunk of body) await raw.write(chunk);
    throw error;
  } finally {
    await body.return();
  }
}

/** Each of several codings is held to the limit, since the next one may swallow its output without a trace. */
async function* limited(chunks: AsyncIterable<Buffer>, received: () => number): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > FREE_EXPANSION_BYTES && size > received() * MAX_EXPANSION) throw tooLarge(received());
    yield chunk;
  }
}

async function* decode(source: AsyncIterator<Buffer>, name: string, mayBeCut: boolean): AsyncGenerator<Buffer> {
  const coding = CODINGS.get(name);
  if (!coding) throw new MislabelledError(`the Content-Encoding ${name} is not supported here`);
  const head = await readHead(source);
  if (head.length === 0 && !mayBeCut) return;
  const decoder = coding.decoder(head);
  let hasOutput = false;
  try {
    for await (const chunk of pump(decoder, head, source)) {
      hasOutput = true;
      yield chunk;
    }
  } catch (cause) {
    if (cause instanceof ReqlineError) throw cause;
    const isGenuine = hasOutput || coding.isMarked(head);
    if (codeOf(cause) === 'Z_BUF_ERROR' && (isGenuine || mayBeCut)) {
      const message = `The response was cut short: its ${name} data ends early. Check the server, then send again.`;
      throw new CutShortError(message, { cause, remedies: [{ kind: 'sendAgain' }] });
    }
    if (isGenuine) throw new DecodeError(`its ${name} data is damaged (${messageOf(cause)})`, { cause });
    throw new MislabelledError(`it is not ${name}, as its Content-Encoding says`, { cause });
  } finally {
    decoder.destroy();
  }
}

async function readHead(source: AsyncIterator<Buffer>): Promise<Buffer> {
  let head = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const result = await source.next();
    if (result.done) break;
    head = Buffer.concat([head, result.value]);
  }
  return head;
}

/** Feeds one chunk at a time and yields all its output before taking the next, so a failing source loses nothing. */
async function* pump(decoder: Transform, head: Buffer, source: AsyncIterator<Buffer>): AsyncGenerator<Buffer> {
  let wake = (): void => undefined;
  const signal = (): void => wake();
  decoder.on('readable', signal).on('error', signal).on('end', signal);
  async function* outputUntil(isDone: () => boolean): AsyncGenerator<Buffer> {
    for (;;) {
      const chunk = decoder.read() as Buffer | null;
      if (chunk) yield chunk;
      else if (decoder.errored) throw decoder.errored;
      else if (isDone() || decoder.readableEnded) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  }
  // Bytes after the end of the compressed data are read, so that the body's own end is seen, and ignored.
  for (let next: IteratorResult<Buffer> = { value: head }; !next.done; next = await source.next()) {
    if (decoder.readableEnded) continue;
    decoder.write(next.value, signal);
    yield* outputUntil(() => decoder.writableLength === 0);
  }
  decoder.end();
  yield* outputUntil(() => false);
}

function tooLarge(received: number): ExpansionError {
  return new ExpansionError(
    `Decoding was stopped: ${formatBytes(received)} of compressed data expand past the limit, which is ${formatBytes(FREE_EXPANSION_BYTES)} or ${MAX_EXPANSION} times the size received. To get the body uncompressed, send Accept-Encoding: identity.`,
  );
}
