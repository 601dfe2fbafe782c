import net from 'node:net';
import { Readable } from 'node:stream';

const SCRATCH_BYTES = 64 * 1024;
const SLAB_BYTES = 1024 * 1024;

/**
 * An ordinary socket until `divert` is called. Node reads 64 KB at a time into new memory, and its HTTP parser copies
 * that again; for a large body, reading straight into large buffers takes a third of the processor time.
 */
export class DirectSocket extends net.Socket {
  /** Where the next read goes: reused before the diversion, and given away piece by piece after it. */
  private space = Buffer.allocUnsafeSlow(SCRATCH_BYTES);
  private onDiverted: ((bytes: Readable) => void) | undefined;
  private diverted: Readable | undefined;

  constructor() {
    const onread: net.OnReadOpts = { buffer: () => this.space, callback: (length) => this.onRead(length) };
    super({ onread } as net.SocketConstructorOpts);
  }

  /**
   * Once the socket's readers have had all that it has read, calls the listener with a stream of the bytes that
   * follow. The socket then emits no more data, but still its end and its errors.
   */
  divert(listener: (bytes: Readable) => void): void {
    this.onDiverted = listener;
  }

  private onRead(length: number): boolean {
    const bytes = this.space.subarray(0, length);
    if (this.onDiverted && !this.diverted && this.readableLength === 0) {
      this.diverted = new Readable({ read: () => this.resume(), highWaterMark: SLAB_BYTES });
      this.onDiverted(this.diverted);
    }
    if (!this.diverted) return this.push(Buffer.from(bytes));
    const rest = this.space.subarray(length);
    this.space = rest.length < SCRATCH_BYTES ? Buffer.allocUnsafeSlow(SLAB_BYTES) : rest;
    return this.diverted.push(bytes);
  }
}
