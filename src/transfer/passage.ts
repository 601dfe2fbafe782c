import type { Hash } from 'node:crypto';
import type { BodyStore } from '../body/body-store';
import { SpoolError } from '../body/errors';
import { MEMORY_LIMIT, type Spool } from '../body/spool';
import { formatBytes } from '../units';
import type { Outlet } from './options';

/** Hands a body to an outlet, no faster than that takes it. Unless the outlet wants a copy, only the start is kept. */
export class Passage {
  /** Bytes have gone out, and cannot be taken back. */
  hasBegun = false;
  private size = 0;
  private waiting: Buffer[] = [];

  constructor(
    private readonly outlet: Outlet,
    private readonly spool: Spool,
    /** Gets every byte. */
    readonly hash: Hash | undefined,
  ) {}

  async write(chunk: Buffer): Promise<void> {
    const room = this.outlet.needsCopy ? Infinity : MEMORY_LIMIT - this.size;
    this.size += chunk.length;
    this.hash?.update(chunk);
    this.waiting.push(chunk);
    if (room > 0) await this.spool.write(chunk.subarray(0, room));
    if (!this.outlet.mayWait || this.size > MEMORY_LIMIT) await this.flush();
  }

  /** Ends the spool too, unless that was aborted. Its size then tells that of the whole body. */
  async end(): Promise<void> {
    const { spool, size } = this;
    await spool.end();
    await this.flush();
    if (!this.outlet.needsCopy && size > spool.size) spool.moveTo(startOnly(await spool.read(0, size)), size);
  }

  private async flush(): Promise<void> {
    for (const chunk of this.waiting.splice(0)) {
      this.hasBegun = true;
      await this.outlet.write(chunk);
    }
  }
}

function startOnly(kept: Buffer): BodyStore {
  const notKept = (): Promise<never> =>
    Promise.reject(
      new SpoolError(`The body was piped, and only its first ${formatBytes(kept.length)} can be read again.`),
    );
  return {
    read: (start, end) => (end > kept.length ? notKept() : Promise.resolve(Buffer.from(kept.subarray(start, end)))),
    toFile: notKept,
    release: () => undefined,
  };
}
