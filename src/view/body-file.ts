import fs from 'node:fs';
import { CancelledError, TransferError } from '../errors';
import { changedSinceSaved, stampOf } from '../body/file-stamp';
import type { ReadBytes } from './block';

class BodyFileError extends TransferError {
  override readonly name = 'BodyFileError';
}

/** Reads that block, for a worker. */
export class BodyFile {
  private descriptor: number | undefined;

  constructor(
    private readonly path: string,
    private readonly stamp?: string,
  ) {
    this.descriptor = fs.openSync(path, 'r');
  }

  readonly read: ReadBytes = (target, position) => {
    if (this.descriptor === undefined) throw new CancelledError();
    for (let filled = 0; filled < target.length;) {
      const count = fs.readSync(this.descriptor, target, filled, target.length - filled, position + filled);
      if (this.stamp && stampOf(fs.fstatSync(this.descriptor)) !== this.stamp) throw changedSinceSaved(this.path);
      if (count === 0) throw new BodyFileError(`${this.path} has become shorter than the response.`);
      filled += count;
    }
  };

  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/** For a job that has checked the size. */
export function readWhole({ file, stamp, size }: { file: string; stamp?: string; size: number }): Buffer {
  const input = new BodyFile(file, stamp);
  try {
    const bytes = Buffer.allocUnsafe(size);
    input.read(bytes, 0);
    return bytes;
  } finally {
    input.close();
  }
}
