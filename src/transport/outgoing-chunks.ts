import fs from 'node:fs/promises';
import { messageOf } from '../errors';
import type { OutgoingBody } from '../prepare/request';
import { UploadError } from './errors';

const CHUNK_SIZE = 512 * 1024;

/** A request body's bytes. Memory is reused, so a chunk is valid only until the next is asked for. */
export async function* outgoingChunks(body: OutgoingBody): AsyncGenerator<Buffer> {
  for (const part of body.parts) {
    if ('file' in part) yield* fileChunks(part.file, part.size);
    else for (let at = 0; at < part.bytes.length; at += CHUNK_SIZE) yield part.bytes.subarray(at, at + CHUNK_SIZE);
  }
}

async function* fileChunks(file: string, size: number): AsyncGenerator<Buffer> {
  let handle;
  try {
    handle = await fs.open(file);
    const before = await handle.stat();
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, size));
    let isIntact = before.size === size;
    for (let offset = 0; offset < size && isIntact;) {
      const { bytesRead } = await handle.read(buffer, 0, Math.min(buffer.length, size - offset), offset);
      offset += bytesRead;
      // The last chunk is held back until the file is known to be unchanged, so the server never gets a whole mixture.
      const after = offset === size ? await handle.stat() : before;
      isIntact = bytesRead > 0 && after.size === size && after.mtimeMs === before.mtimeMs;
      if (isIntact) yield buffer.subarray(0, bytesRead);
    }
    if (!isIntact) throw new Error('the file changed while it was being sent');
  } catch (cause) {
    throw new UploadError(`The upload of ${file} was stopped: ${messageOf(cause)}.`, {
      cause,
      remedies: [{ kind: 'sendAgain' }],
    });
  } finally {
    await handle?.close();
  }
}
