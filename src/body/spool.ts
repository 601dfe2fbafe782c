import { CancelledError } from '../errors';
import { ArrivalTimes } from './arrival-times';
import type { BodyStore } from './body-store';
import type { ReceivedBody } from './response';
import type { SpoolFile } from './spool-file';

/** A larger body moves to a temporary file. */
export const MEMORY_LIMIT = 1024 * 1024;
const READ_SIZE = 256 * 1024;

/** A body that is written once and read by many, also while it grows. It starts with one hold: see `release`. */
export class Spool implements ReceivedBody {
  size = 0;
  state: ReceivedBody['state'] = 'arriving';
  /** Gives up the first hold. */
  readonly release: () => void;

  /** Holds all `size` bytes until `path` is set. */
  private memory: Buffer[] = [];
  private path: string | undefined;
  private file: SpoolFile | undefined;
  private store: BodyStore | undefined;
  private opening: Promise<SpoolFile> | undefined;
  private accepted = 0;
  private closed = false;
  private holds = 0;
  private readonly arrivals = new ArrivalTimes();
  private listeners: Set<() => void> | undefined;

  constructor() {
    this.release = this.hold();
  }

  static ofBytes(bytes: Buffer, state: 'whole' | 'partial' = 'whole'): Spool {
    return Object.assign(new Spool(), { memory: [bytes], size: bytes.length, state, closed: true });
  }

  /** The file stays its owner's and is never deleted. */
  static ofFile(path: string, size: number): Spool {
    return Object.assign(new Spool(), { path, size, state: 'whole', closed: true });
  }

  /** Takes over the store. */
  static ofStore(store: BodyStore, size: number): Spool {
    return Object.assign(new Spool(), { store, size, state: 'whole', closed: true });
  }

  get stamp(): string | undefined {
    return this.store?.stamp;
  }

  /** Takes over the chunk. Await the result to keep pace with the disk; it rejects with a SpoolError. */
  async write(chunk: Buffer): Promise<void> {
    if (this.closed || chunk.length === 0) return;
    this.arrivals.add(this.accepted, Date.now());
    this.accepted += chunk.length;
    if (this.opening || this.accepted > MEMORY_LIMIT) return (await this.openFile()).append(chunk);
    this.memory.push(chunk);
    this.size = this.accepted;
    this.notify();
  }

  /** Marks the body whole once all of it can be read. If the disk fails, it is partial and this rejects. */
  async end(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    try {
      if (this.opening && this.accepted > this.size) await (await this.opening).finish();
    } finally {
      this.settle(this.size === this.accepted ? 'whole' : 'partial');
    }
  }

  /** In place of `write` and `end`, for a whole body that fits in memory. False if it cannot be done at once. */
  endWith(chunks: Buffer[]): boolean {
    if (this.opening || this.closed) return false;
    this.arrivals.add(0, Date.now());
    this.memory = chunks;
    for (const { length } of chunks) this.size = this.accepted += length;
    this.closed = true;
    this.settle('whole');
    return true;
  }

  /** Marks the body partial and keeps what has arrived. Never rejects. */
  async abort(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    if (this.opening) await this.opening.then((file) => file.finish()).catch(() => undefined);
    this.settle('partial');
  }

  /** From now on the finished body is what the store has. */
  moveTo(store: BodyStore, size: number): void {
    Object.assign(this, { store, size, memory: [] });
  }

  async read(start: number, end: number): Promise<Buffer> {
    const from = Math.max(0, start);
    const to = Math.min(end, this.size);
    if (from >= to) return Buffer.alloc(0);
    if (this.store) return this.store.read(from, to);
    if (this.path !== undefined) return (await import('./spool-file')).readRange(this.path, from, to);
    if (this.memory.length > 1) this.memory = [Buffer.concat(this.memory)];
    // A copy with memory of its own, which the reader may change or hand to a worker.
    const bytes = Buffer.allocUnsafeSlow(to - from);
    this.memory[0]?.copy(bytes, 0, from, to);
    return bytes;
  }

  async *chunks(signal?: AbortSignal): AsyncGenerator<Buffer> {
    const release = this.hold();
    try {
      for (let offset = 0; offset < this.size || this.state === 'arriving';) {
        if (signal?.aborted) throw new CancelledError();
        if (offset === this.size) {
          await this.nextChange(signal);
          continue;
        }
        const chunk = await this.read(offset, offset + READ_SIZE);
        offset += chunk.length;
        yield chunk;
      }
    } finally {
      release();
    }
  }

  async toFile(): Promise<string> {
    if (this.store) return this.store.toFile();
    return this.path ?? (await this.openFile()).path;
  }

  arrivalTime(offset: number): number | undefined {
    return offset < this.size ? this.arrivals.timeOf(offset) : undefined;
  }

  onChange(listener: () => void): () => void {
    (this.listeners ??= new Set()).add(listener);
    return () => void this.listeners?.delete(listener);
  }

  hold(): () => void {
    let held = true;
    this.holds++;
    return () => {
      if (held && --this.holds === 0) this.dispose();
      held = false;
    };
  }

  private openFile(): Promise<SpoolFile> {
    return (this.opening ??= this.moveToFile());
  }

  private async moveToFile(): Promise<SpoolFile> {
    const { SpoolFile } = await import('./spool-file');
    const file = await SpoolFile.create((size) => {
      if (size <= this.size) return;
      this.size = size;
      this.notify();
    });
    try {
      await file.append(Buffer.concat(this.memory));
      await file.finish();
      if (this.holds === 0) throw new CancelledError('The response is no longer kept.');
    } catch (error) {
      file.delete();
      throw error;
    }
    this.file = file;
    this.path = file.path;
    this.memory = [];
    if (this.state !== 'arriving') await file.close();
    return file;
  }

  private dispose(): void {
    this.store?.release();
    this.file?.delete();
    this.file = undefined;
    this.closed = true;
    if (this.state === 'arriving') this.settle('partial');
  }

  private settle(state: 'whole' | 'partial'): void {
    this.state = state;
    void this.file?.close();
    this.notify();
  }

  private notify(): void {
    this.listeners?.forEach((listener) => listener());
  }

  private nextChange(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        stop();
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const stop = this.onChange(wake);
      signal?.addEventListener('abort', wake);
    });
  }
}
