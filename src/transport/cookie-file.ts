// The file is JSON: { "version": 1, "cookies": [StoredCookie, ...] }, oldest first.
import { statSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf } from '../errors';
import { isRecord } from '../prepare/settings';
import { isStoredCookie, type StoredCookie } from './stored-cookie';

const FORMAT_VERSION = 1;
/** A lock this old was left by a process that died. */
const STALE_LOCK_MS = 5000;

/** The cookies on disk, which several windows may share. Readers see a whole file, and writers take turns. */
export class CookieFile {
  constructor(private readonly file: string) {}

  /** Changes whenever the file does. */
  stamp(): string {
    try {
      const stats = statSync(this.file, { throwIfNoEntry: false });
      return stats ? `${stats.ino} ${stats.mtimeMs} ${stats.size}` : '';
    } catch {
      return '';
    }
  }

  async read(): Promise<StoredCookie[]> {
    const content = await this.load().catch(() => []);
    return Array.isArray(content) ? content : [];
  }

  /** Resolves to the new stamp, or to `undefined` for the file of a newer release, which is left as it is. */
  async update(change: (cookies: StoredCookie[]) => StoredCookie[]): Promise<string | undefined> {
    await fs.mkdir(path.dirname(this.file), { recursive: true, mode: 0o700 });
    const lock = `${this.file}.lock`;
    await acquire(lock);
    try {
      const content = await this.load();
      if (content === 'newer') return undefined;
      if (content === 'damaged') await fs.rename(this.file, `${this.file}.damaged`);
      const cookies = change(content === 'damaged' ? [] : content);
      await this.replace(JSON.stringify({ version: FORMAT_VERSION, cookies }));
      return this.stamp();
    } finally {
      await fs.rm(lock, { force: true });
    }
  }

  private async load(): Promise<StoredCookie[] | 'newer' | 'damaged'> {
    let content: unknown;
    try {
      content = JSON.parse(await fs.readFile(this.file, 'utf8'));
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return [];
      if (!(error instanceof SyntaxError)) throw error;
    }
    if (!isRecord(content) || typeof content.version !== 'number') return 'damaged';
    if (content.version > FORMAT_VERSION) return 'newer';
    return Array.isArray(content.cookies) ? content.cookies.filter(isStoredCookie) : 'damaged';
  }

  private async replace(text: string): Promise<void> {
    const next = `${this.file}.new`;
    await fs.writeFile(next, text, { mode: 0o600, flush: true });
    await fs.rename(next, this.file);
  }
}

async function acquire(lock: string): Promise<void> {
  for (;;) {
    try {
      return await fs.writeFile(lock, '', { flag: 'wx' });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    const held = await fs.lstat(lock).catch(() => undefined);
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS) await fs.rm(lock, { force: true });
    else await delay(10);
  }
}
