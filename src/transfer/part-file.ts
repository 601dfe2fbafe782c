import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import { type Destination, moveIntoPlace } from './destination';
import { FileAppender } from '../body/file-appender';
import { claimPart, PartPaths, removePart, setPartAside, type SourceVersion, writeRecord } from './part-store';

/** Flushing as the bytes arrive leaves little to wait for at the end. */
const FLUSH_STEP = 32 * 1024 * 1024;
const READ_SIZE = 1024 * 1024;

/** The file that a save writes before it gets the target's name. It ends by `commit`, `setAside` or `discard`. */
export class PartFile {
  private readonly appender: FileAppender;
  private readonly hash = createHash('sha256');
  private flushedSize = 0;
  private flushing: Promise<void> | undefined;
  private flushFailure: Error | undefined;

  private constructor(
    private readonly destination: Destination,
    private readonly paths: PartPaths,
    private readonly handle: fs.FileHandle,
    public size: number,
    /** Present if the bytes can be resumed. */
    readonly source: SourceVersion | undefined,
  ) {
    this.appender = new FileAppender(handle, size, () => this.flushInBackground());
  }

  static async create(destination: Destination, key = '0', source?: SourceVersion): Promise<PartFile> {
    await fs.mkdir(destination.folder, { recursive: true });
    const paths = PartPaths.fresh(destination.folder, key);
    const handle = await fs.open(paths.active, 'wx+', destination.mode);
    const part = new PartFile(destination, paths, handle, 0, source);
    try {
      if (source) await writeRecord(paths, source);
      return part;
    } catch (error) {
      await part.discard();
      throw error;
    }
  }

  /** What an earlier download with this key left, if anything. Also clears the folder of useless leftovers. */
  static async resume(destination: Destination, key: string, signal: AbortSignal): Promise<PartFile | undefined> {
    const claimed = await claimPart(destination.folder, key);
    if (!claimed) return undefined;
    let handle;
    try {
      handle = await fs.open(claimed.paths.active, 'r+');
      const part = new PartFile(destination, claimed.paths, handle, (await handle.stat()).size, claimed.source);
      await part.hashExisting(signal);
      return part;
    } catch {
      await handle?.close();
      await removePart(claimed.paths);
      return undefined;
    }
  }

  write(chunk: Buffer): Promise<void> {
    this.size += chunk.length;
    this.hash.update(chunk);
    return this.appender.append(chunk);
  }

  /** Puts every byte on the disk, and returns their SHA-256. */
  async finish(): Promise<string> {
    await this.flush();
    return this.hash.digest('hex');
  }

  /** For a small file. */
  async contents(): Promise<Buffer> {
    await this.appender.finish();
    return fs.readFile(this.paths.active);
  }

  /** Follows `finish`, and resolves to where the bytes lie until `commit`. */
  async close(): Promise<string> {
    if (this.destination.mode !== undefined) await this.handle.chmod(this.destination.mode).catch(() => undefined);
    await this.handle.close();
    if (this.source) await fs.rm(this.paths.record, { force: true });
    return this.paths.active;
  }

  /** Follows `close`, and resolves to the saved file's path. */
  commit(name: string): Promise<string> {
    return moveIntoPlace(this.paths.active, this.destination, name);
  }

  /** Keeps the bytes for the next send if they can be resumed, and tells whether it did. Never rejects. */
  async setAside(): Promise<boolean> {
    try {
      if (this.source && this.size > 0) {
        await this.flush();
        await this.handle.close();
        await setPartAside(this.paths);
        return true;
      }
    } catch {
      // Bytes that did not all reach the disk are of no use.
    }
    await this.discard();
    return false;
  }

  /** Never rejects. */
  async discard(): Promise<void> {
    await this.appender.finish().catch(() => undefined);
    await this.handle.close().catch(() => undefined);
    await removePart(this.paths);
  }

  private async hashExisting(signal: AbortSignal): Promise<void> {
    const buffer = Buffer.allocUnsafe(READ_SIZE);
    for (let offset = 0; offset < this.size;) {
      signal.throwIfAborted();
      const { bytesRead } = await this.handle.read(buffer, 0, buffer.length, offset);
      if (bytesRead === 0) throw new Error('the file has been shortened');
      this.hash.update(buffer.subarray(0, bytesRead));
      offset += bytesRead;
    }
  }

  private async flush(): Promise<void> {
    await this.appender.finish();
    await this.flushing;
    // The system reports a lost write only once, so a later flush that succeeds proves nothing.
    if (this.flushFailure) throw this.flushFailure;
    await this.handle.sync();
  }

  private flushInBackground(): void {
    if (this.flushing || this.appender.size - this.flushedSize < FLUSH_STEP) return;
    this.flushedSize = this.appender.size;
    this.flushing = this.handle
      .datasync()
      .catch((error: Error) => void (this.flushFailure = error))
      .finally(() => (this.flushing = undefined));
  }
}
