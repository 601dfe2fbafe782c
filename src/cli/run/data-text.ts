import fs from 'node:fs';
import path from 'node:path';
import { encodingOfFile } from '../../prepare/decode';
import { FileError } from '../../prepare/errors';
import { FileAccess } from '../../prepare/file-access';
import { LARGEST_TEXT_FILE } from '../../prepare/limits';
import { readSettings } from '../../prepare/settings';

const CHUNK_BYTES = 64 * 1024;
/** A file up to this size is read once, so that it may change while the run goes on. */
const LARGEST_KEPT = 1_000_000;

/** Gives the text of a file in pieces, as often as it is called. */
export type TextReader = () => AsyncIterable<string> | Iterable<string>;

export async function openText(file: string): Promise<TextReader> {
  const settings = readSettings(() => undefined);
  const access = new FileAccess({ root: undefined, trusted: true, settings, processVariables: {} });
  const stats = await fs.promises.stat(file).catch(() => undefined);
  // A pipe can be read only once, and reading is also what explains a missing or oversized file.
  if (!stats?.isFile() || stats.size <= LARGEST_KEPT || stats.size > LARGEST_TEXT_FILE) {
    const text = await access.readText(file);
    return () => piecesOf(text);
  }
  return async function* () {
    try {
      yield* streamText(file, stats);
    } catch (error) {
      // Reading it whole names the line of a bad byte, or the reason why it cannot be read.
      if (!(error instanceof FileError)) await access.readText(file);
      throw error;
    }
  };
}

/** Rows are parsed a piece at a time, so small pieces keep few of them in memory. */
function* piecesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length;) {
    let end = start + CHUNK_BYTES;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end += 1;
    yield text.slice(start, end);
    start = end;
  }
}

async function* streamText(file: string, first: fs.Stats): AsyncGenerator<string> {
  const handle = await fs.promises.open(file);
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for (;;) {
      const { bytesRead } = await handle.read(buffer);
      const { size, mtimeMs } = await handle.stat();
      if (size !== first.size || mtimeMs !== first.mtimeMs)
        throw new FileError(`${path.basename(file)} was changed during the run, so its other rows are not sent.`, {
          location: { file, line: 1 },
        });
      const bytes = buffer.subarray(0, bytesRead);
      decoder ??= new TextDecoder(encodingOfFile(bytes, file), { fatal: true });
      yield decoder.decode(bytes, { stream: bytesRead > 0 });
      if (bytesRead === 0) return;
    }
  } finally {
    await handle.close();
  }
}
