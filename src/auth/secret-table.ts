import { isRecord } from '../prepare/settings';
import type { SecretStore } from './sign-in';

const FORMAT_VERSION = 1;

type Entries<T> = Map<string, T>;

/**
 * Many values under one key of a secret store. The keychain cannot list its keys, so only this way is clearing sure to
 * find them all. What a newer release wrote is left as it is, and new values then stay in memory.
 */
export class SecretTable<T> {
  private readonly inMemory: Entries<T> = new Map();
  private lastChange: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: SecretStore,
    private readonly key: string,
    private readonly isValue: (value: unknown) => value is T,
  ) {}

  async read(): Promise<ReadonlyMap<string, T>> {
    await this.lastChange;
    return (await this.load()) ?? this.inMemory;
  }

  update(change: (entries: Entries<T>) => void): Promise<void> {
    return this.inTurn(async () => {
      const entries = await this.load();
      change(entries ?? this.inMemory);
      if (!entries) return;
      await this.store.set(this.key, JSON.stringify({ version: FORMAT_VERSION, entries: Object.fromEntries(entries) }));
    });
  }

  clear(): Promise<void> {
    return this.inTurn(() => {
      this.inMemory.clear();
      return this.store.delete(this.key);
    });
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.lastChange.then(change);
    this.lastChange = done.catch(() => undefined);
    return done;
  }

  /** Reads afresh each time, since other windows share the store. `undefined` stands for a newer format. */
  private async load(): Promise<Entries<T> | undefined> {
    const { version, entries } = parseRecord(await this.store.get(this.key));
    if (typeof version === 'number' && version > FORMAT_VERSION) return undefined;
    const pairs = isRecord(entries) ? Object.entries(entries) : [];
    return new Map(pairs.filter((pair): pair is [string, T] => this.isValue(pair[1])));
  }
}

function parseRecord(text: string | undefined): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text ?? '{}');
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}
