import type { FileHandle } from 'node:fs/promises';

/** How far the writer may run ahead of the disk. */
const MAX_UNWRITTEN_BYTES = 4 * 1024 * 1024;

/** Appends to a file in order. Chunks that arrive during a write go out together in the next one. */
export class FileAppender {
  private queue: Buffer[] = [];
  private unwritten = 0;
  private writing: Promise<void> | undefined;
  private failure: Error | undefined;

  /** `size` is where writing starts; from then on it counts the bytes that the file holds. */
  constructor(
    private readonly file: FileHandle,
    public size: number,
    private readonly onWritten: () => void,
  ) {}

  /** Resolves at once unless the disk has fallen behind. A failed write rejects this call or a later one. */
  async append(chunk: Buffer): Promise<void> {
    if (this.failure) throw this.failure;
    this.queue.push(chunk);
    this.unwritten += chunk.length;
    this.writing ??= this.writeQueue();
    while (this.unwritten > MAX_UNWRITTEN_BYTES && !this.failure) await this.writing;
  }

  /** Resolves when the file holds every chunk. */
  async finish(): Promise<void> {
    while (this.writing) await this.writing;
    if (this.failure) throw this.failure;
  }

  private async writeQueue(): Promise<void> {
    const chunks = this.queue;
    this.queue = [];
    const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    try {
      const { bytesWritten } = await this.file.writev(chunks, this.size);
      // A disk that fills up takes part of a write; the attempt to write the rest reports the cause.
      if (bytesWritten < length) this.queue.unshift(Buffer.concat(chunks).subarray(bytesWritten));
      this.size += bytesWritten;
      this.unwritten -= bytesWritten;
    } catch (error) {
      this.failure = error as Error;
      this.queue = [];
    }
    this.writing = this.queue.length > 0 ? this.writeQueue() : undefined;
    this.onWritten();
  }
}
