import type { Readable } from 'node:stream';
import { monotonicNow } from '../clock';
import type { Header } from '../headers';

/** How far the network may run ahead of the reader. */
const MAX_QUEUED_BYTES = 1024 * 1024;
/** An unwanted body is read to its end, which keeps the connection, only if it is this small and this quick. */
const DISCARD_BYTES = 256 * 1024;
const DISCARD_MS = 200;

/**
 * A response's body as it came, before content decoding. It has one reader, who gets every byte that arrived, then
 * either the end or the ReqlineError that tells why there is no more. Leaving the loop early drops the exchange.
 */
export class IncomingBody implements AsyncIterableIterator<Buffer> {
  /** The bytes that have arrived. */
  received = 0;
  trailers: readonly Header[] = [];
  /** By `monotonicNow()`. */
  endedAt: number | undefined;

  private readonly queue: Buffer[] = [];
  private queued = 0;
  private failure: Error | undefined;
  private endListener: ((endedAt: number) => void) | undefined;
  private wake: (() => void) | undefined;

  constructor(
    private source: Readable | undefined,
    /** From Content-Length. */
    readonly expected: number | undefined,
    /** Only the end of the connection ends this body, so a cut looks like its end. */
    readonly endsWithConnection: boolean,
    private readonly drop: () => void,
  ) {
    if (source) source.on('data', this.enqueue);
    else this.end();
  }

  /** The reader is behind, so silence is not the server's fault. */
  get isHeldBack(): boolean {
    return this.queued > MAX_QUEUED_BYTES;
  }

  /** Takes the bytes that the source still buffers, which a broken stream would never emit. */
  salvage(): void {
    this.source?.off('data', this.enqueue);
    for (let chunk; (chunk = this.source?.read() as Buffer | null);) this.enqueue(chunk);
  }

  /** The rest of the body comes from another stream. Bytes past the expected length are dropped. */
  continueFrom(source: Readable): void {
    this.salvage();
    this.source = source.on('data', this.enqueue);
  }

  end(failure?: Error): void {
    if (this.endedAt !== undefined) return;
    this.endedAt = monotonicNow();
    this.failure = failure;
    this.endListener?.(this.endedAt);
    this.wake?.();
  }

  onEnded(listener: (endedAt: number) => void): void {
    if (this.endedAt === undefined) this.endListener = listener;
    else listener(this.endedAt);
  }

  /** All of a body that has already ended well and is no larger than this. A small one mostly comes with its head. */
  peekWhole(mostBytes: number): Buffer[] | undefined {
    return this.endedAt === undefined || this.failure || this.received > mostBytes ? undefined : [...this.queue];
  }

  async discard(): Promise<void> {
    const timer = setTimeout(this.drop, DISCARD_MS);
    try {
      while (!(await this.next()).done) if (this.received > DISCARD_BYTES) this.drop();
    } catch {
      // Nobody needs these bytes.
    }
    clearTimeout(timer);
  }

  async next(): Promise<IteratorResult<Buffer, undefined>> {
    while (this.queue.length === 0 && this.endedAt === undefined) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    const value = this.queue.shift();
    if (!value) {
      if (this.failure) throw this.failure;
      return { done: true, value };
    }
    const wasHeldBack = this.isHeldBack;
    this.queued -= value.length;
    if (wasHeldBack && !this.isHeldBack) this.source?.resume();
    return { done: false, value };
  }

  return(): Promise<IteratorResult<Buffer, undefined>> {
    this.drop();
    return Promise.resolve({ done: true, value: undefined });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private readonly enqueue = (bytes: Buffer): void => {
    const room = (this.expected ?? Infinity) - this.received;
    if (this.endedAt !== undefined || room === 0) return;
    const chunk = bytes.length > room ? bytes.subarray(0, room) : bytes;
    this.queue.push(chunk);
    this.queued += chunk.length;
    this.received += chunk.length;
    if (this.isHeldBack) this.source?.pause();
    this.wake?.();
  };
}
