import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ReqlineError } from '../errors';
import { diskFault, SpoolError } from './errors';
import { FileAppender } from './file-appender';
import { isOwnerDead, ownerTag, uniqueTag } from './file-owner';
import { FolderListings } from './folder-listings';

const NAME = /^reqline-(\w+-\d+)-\w+\.body$/;
const SLOW_TO_FREE_BYTES = 16_000_000;

const sweeps = new FolderListings(sweepLeftovers);

/** A temporary file that only this user can read. */
export class SpoolFile {
  private readonly appender: FileAppender;

  private constructor(
    readonly path: string,
    private readonly handle: fs.promises.FileHandle,
    onWritten: (size: number) => void,
  ) {
    this.appender = new FileAppender(handle, 0, () => onWritten(this.appender.size));
  }

  static async create(onWritten: (size: number) => void): Promise<SpoolFile> {
    const file = path.join(os.tmpdir(), `reqline-${ownerTag()}-${uniqueTag()}.body`);
    const [handle] = await Promise.all([
      fs.promises.open(file, 'wx', 0o600).catch(explain),
      sweeps.recent(os.tmpdir()),
    ]);
    return new SpoolFile(file, handle, onWritten);
  }

  append(chunk: Buffer): Promise<void> {
    return this.appender.append(chunk).catch(explain);
  }

  finish(): Promise<void> {
    return this.appender.finish().catch(explain);
  }

  /** Follows the last write. Thousands of bodies may be kept, and a process may have few files open. */
  async close(): Promise<void> {
    await this.handle.close().catch(() => undefined);
  }

  /** The name goes at once, which is quick while the file is open; the slow part, freeing its space, follows. */
  delete(): void {
    try {
      if (this.appender.size > SLOW_TO_FREE_BYTES) {
        const descriptor = fs.openSync(this.path, 'r');
        setImmediate(() => fs.close(descriptor, () => undefined));
      }
    } catch {
      // Then the unlink does the slow part too.
    }
    try {
      fs.unlinkSync(this.path);
    } catch {
      // A file that cannot be deleted now is swept once this process has ended.
    }
    void this.close();
  }
}

/** Exactly the bytes from `start` up to `end`. */
export async function readRange(file: string, start: number, end: number): Promise<Buffer> {
  let handle: fs.promises.FileHandle | undefined;
  try {
    handle = await fs.promises.open(file);
    return await readExactly(handle, start, end);
  } catch (cause) {
    throw readFailure(file, cause);
  } finally {
    await handle?.close();
  }
}

export async function readExactly(handle: fs.promises.FileHandle, start: number, end: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafeSlow(end - start);
  for (let filled = 0; filled < bytes.length;) {
    const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, start + filled);
    if (bytesRead === 0) throw new Error('the file has been shortened');
    filled += bytesRead;
  }
  return bytes;
}

export function readFailure(file: string, cause: unknown): ReqlineError {
  if (cause instanceof ReqlineError) return cause;
  return new SpoolError(`Could not read the response from ${file}: ${diskFault(cause)}.`, { cause });
}

async function sweepLeftovers(folder: string, names: readonly string[]): Promise<void> {
  for (const name of names) {
    const owner = NAME.exec(name)?.[1];
    if (owner && isOwnerDead(owner)) await fs.promises.unlink(path.join(folder, name)).catch(() => undefined);
  }
}

function explain(cause: unknown): never {
  throw new SpoolError(`Could not keep the response in ${os.tmpdir()}: ${diskFault(cause)}.`, { cause });
}
