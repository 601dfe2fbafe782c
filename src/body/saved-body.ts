import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import { codeOf } from '../errors';
import type { BodyStore } from './body-store';
import { changedSinceSaved, stampOf } from './file-stamp';
import { Spool } from './spool';
import { readExactly, readFailure } from './spool-file';

/** Up to this size a private copy costs little. A larger body is read from the saved file itself. */
export const COPY_LIMIT = 32_000_000;
const COPY_STEP = 1024 * 1024;

/**
 * The body that a finished file holds, safe from what later becomes of that file. `move` gives the file its name and
 * resolves to the new path.
 */
export async function keepSaved(file: string, move: () => Promise<string>): Promise<Spool> {
  const stats = await fs.stat(file);
  // On Windows an open file cannot be replaced.
  const handle = process.platform === 'win32' ? undefined : await fs.open(file).catch(() => undefined);
  const store = new UserFile(file, stats, handle);
  const copy = stats.size <= COPY_LIMIT ? await copyOf(store, stats.size).catch(() => undefined) : undefined;
  if (copy) store.release();
  const body = copy ?? Spool.ofStore(store, stats.size);
  try {
    store.path = await move();
    return body;
  } catch (error) {
    body.release();
    throw error;
  }
}

/** A body that was saved earlier. It can be read for as long as its file stays as `stats` found it. */
export function savedBody(file: string, stats: Stats): Spool {
  return Spool.ofStore(new UserFile(file, stats), stats.size);
}

/** A file that others may change at any time. An open handle outlasts its being replaced or deleted, but not an edit. */
class UserFile implements BodyStore {
  stamp: string | undefined;
  private copy: Promise<Spool> | undefined;

  constructor(
    public path: string,
    private readonly stats: Stats,
    private readonly handle?: fs.FileHandle,
  ) {
    this.stamp = stampOf(stats);
  }

  async read(start: number, end: number): Promise<Buffer> {
    let { handle } = this;
    try {
      handle ??= await fs.open(this.path);
      const [outcome] = await Promise.allSettled([readExactly(handle, start, end)]);
      // Checked after the read, so that an edit during it shows too.
      if (!this.isSame(await handle.stat())) throw changedSinceSaved(this.path);
      if (outcome.status === 'rejected') throw outcome.reason;
      return outcome.value;
    } catch (cause) {
      throw codeOf(cause) === 'ENOENT' ? changedSinceSaved(this.path) : readFailure(this.path, cause);
    } finally {
      if (handle !== this.handle) await handle?.close();
    }
  }

  async toFile(): Promise<string> {
    if (!this.copy && this.isSame(await fs.stat(this.path).catch(() => undefined))) return this.path;
    const copy = await (this.copy ??= copyOf(this, this.stats.size));
    this.stamp = undefined;
    return copy.toFile();
  }

  release(): void {
    this.handle?.close().catch(() => undefined);
    this.copy?.then((copy) => copy.release()).catch(() => undefined);
  }

  private isSame(stats: Stats | undefined): boolean {
    return stats !== undefined && stampOf(stats) === stampOf(this.stats);
  }
}

async function copyOf(store: BodyStore, size: number): Promise<Spool> {
  const copy = new Spool();
  try {
    for (let at = 0; at < size; at += COPY_STEP) await copy.write(await store.read(at, Math.min(size, at + COPY_STEP)));
    await copy.end();
    return copy;
  } catch (error) {
    copy.release();
    throw error;
  }
}
