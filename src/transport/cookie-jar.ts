import { messageOf, TransferError } from '../errors';
import { addressOf } from './address';
import type { CookieFile } from './cookie-file';
import type { CookieStore } from './exchange';
import { identityOf, isAlive, isSentTo, type StoredCookie } from './stored-cookie';

const MAX_COOKIES = 3000;
const MAX_COOKIES_PER_DOMAIN = 180;

type Change = StoredCookie | 'clear';

class CookieJarError extends TransferError {
  override readonly name = 'CookieJarError';
}

/** Cookies in memory, or in a file that other windows share. Session cookies are kept too. */
export class CookieJar implements CookieStore {
  private cookies: StoredCookie[] = [];
  private file: Promise<CookieFile> | undefined;
  /** The state of the file that `cookies` reflects. */
  private stamp = '';
  /** Only changes are written, over whatever the file holds by then, so no window undoes another's. */
  private unsaved: Change[] = [];
  private lastTask: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string | undefined) {}

  async headerFor(url: string): Promise<string | undefined> {
    if (this.path !== undefined) await this.refresh(this.path);
    if (this.cookies.length === 0) return undefined;
    const address = addressOf(url);
    const pairs = this.cookies
      .filter((cookie) => isSentTo(cookie, address))
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ name, value }) => (name ? `${name}=${value}` : value));
    return pairs.join('; ') || undefined;
  }

  /** The file is written in the background; if that fails the cookies stay in memory, and `flush` tells why. */
  async remember(url: string, setCookies: readonly string[]): Promise<void> {
    const { parseSetCookie } = await import('./set-cookie');
    const address = addressOf(url);
    this.apply(setCookies.flatMap((header) => parseSetCookie(header, address) ?? []));
    this.flush().catch(() => undefined);
  }

  /** Oldest first. */
  async list(): Promise<StoredCookie[]> {
    if (this.path !== undefined) await this.refresh(this.path);
    return this.cookies.filter(isAlive);
  }

  /** An expired cookie removes the one with its identity. */
  delete(cookie: StoredCookie): Promise<void> {
    this.apply([{ ...cookie, expires: 0 }]);
    return this.flush();
  }

  clear(): Promise<void> {
    this.apply(['clear']);
    return this.flush();
  }

  /** Resolves when every change is in the file. */
  async flush(): Promise<void> {
    const { path } = this;
    if (path === undefined) return;
    try {
      await this.inTurn(() => this.save(path));
    } catch (cause) {
      throw new CookieJarError(`Could not save the cookies to ${path}: ${messageOf(cause)}.`, { cause });
    }
  }

  private apply(changes: readonly Change[]): void {
    this.cookies = changed(this.cookies, changes);
    if (this.path !== undefined) this.unsaved = [...this.unsaved, ...changes];
  }

  private async save(path: string): Promise<void> {
    const changes = this.unsaved;
    if (changes.length === 0) return;
    let saved: StoredCookie[] = [];
    const stamp = await (await this.open(path)).update((cookies) => (saved = changed(cookies, changes)));
    if (stamp === undefined) return;
    this.unsaved = this.unsaved.slice(changes.length);
    this.adopt(saved, stamp);
  }

  private async refresh(path: string): Promise<void> {
    const file = await this.open(path);
    if (file.stamp() === this.stamp) return;
    await this.inTurn(async () => {
      const stamp = file.stamp();
      if (stamp !== this.stamp) this.adopt(await file.read(), stamp);
    });
  }

  private adopt(stored: StoredCookie[], stamp: string): void {
    this.cookies = changed(stored, this.unsaved);
    this.stamp = stamp;
  }

  private open(path: string): Promise<CookieFile> {
    return (this.file ??= import('./cookie-file').then(({ CookieFile }) => new CookieFile(path)));
  }

  private inTurn(task: () => Promise<void>): Promise<void> {
    const result = this.lastTask.then(task);
    this.lastTask = result.catch(() => undefined);
    return result;
  }
}

/** Past a limit, the oldest cookies go. */
function changed(cookies: readonly StoredCookie[], changes: readonly Change[]): StoredCookie[] {
  const byIdentity = new Map<string, StoredCookie>();
  for (const change of [...cookies, ...changes]) {
    if (change === 'clear') byIdentity.clear();
    else byIdentity.set(identityOf(change), change);
  }
  const counts = new Map<string, number>();
  const hasRoom = ({ domain }: StoredCookie): boolean => {
    const count = counts.get(domain) ?? 0;
    counts.set(domain, count + 1);
    return count < MAX_COOKIES_PER_DOMAIN;
  };
  return [...byIdentity.values()].filter(isAlive).reverse().filter(hasRoom).slice(0, MAX_COOKIES).reverse();
}
