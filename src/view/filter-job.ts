import fs from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { compileJsonPath, findJson, type ByteSource, type JsonRange } from '../query/json-path';
import { changedSinceSaved, stampOf } from '../body/file-stamp';
import { MOST_ORIGINS, type FilterJob, type FilterSummary } from './protocol';

const WINDOW_BYTES = 256 * 1024;
const FLUSH_INTERVAL_MS = 100;
const LONGEST_ORIGIN = 256;

/** Writes what a JSONPath selects, byte for byte: a lone value for a path that names one, else an array. */
export async function runFilterJob(job: FilterJob, output: Writable): Promise<FilterSummary> {
  const path = await compileJsonPath(job.path);
  const origins: FilterSummary['origins'][number][] = [];
  let count = 0;
  const handle = await fs.open(job.file);
  const source = windowOn(handle, job);
  async function* pieces(): AsyncGenerator<Buffer> {
    for await (const range of findJson(windowOn(handle, job), path)) {
      if (!path.isSingular) yield Buffer.from(count === 0 ? '[' : ',');
      const hasOrigin = range.computed === undefined && range.keys.length <= LONGEST_ORIGIN;
      if (count++ < MOST_ORIGINS) origins.push(hasOrigin ? range.keys : undefined);
      yield* bytesOf(source, range);
    }
    if (!path.isSingular && count > 0) yield Buffer.from(']');
  }
  try {
    await pipeline(batched(pieces()), output);
  } finally {
    await handle.close();
  }
  return { count, isSingular: path.isSingular, origins };
}

async function* bytesOf(source: ByteSource, { start, end, computed }: JsonRange): AsyncGenerator<Buffer> {
  if (computed !== undefined) yield Buffer.from(computed);
  for (let at = start; at < end; at += WINDOW_BYTES) yield source.read(at, Math.min(end, at + WINDOW_BYTES));
}

/** Serves many small reads that lie close together from one large one. */
function windowOn(handle: fs.FileHandle, { file, stamp }: FilterJob): ByteSource {
  let window = Buffer.alloc(0);
  let origin = 0;
  return {
    async read(start, end) {
      if (start < origin || end > origin + window.length) {
        const buffer = Buffer.allocUnsafe(Math.max(end - start, WINDOW_BYTES));
        const { bytesRead } = await handle.read(buffer, 0, buffer.length, start);
        if (stamp && stampOf(await handle.stat()) !== stamp) throw changedSinceSaved(file);
        window = buffer.subarray(0, bytesRead);
        origin = start;
      }
      return window.subarray(start - origin, end - origin);
    },
  };
}

async function* batched(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let batch: Buffer[] = [];
  let length = 0;
  let flushedAt = performance.now();
  for await (const piece of pieces) {
    // A copy, so that a small match does not keep its whole window alive.
    batch.push(Buffer.from(piece));
    length += piece.length;
    if (length < WINDOW_BYTES && performance.now() - flushedAt < FLUSH_INTERVAL_MS) continue;
    yield Buffer.concat(batch);
    batch = [];
    length = 0;
    flushedAt = performance.now();
  }
  if (length > 0) yield Buffer.concat(batch);
}
