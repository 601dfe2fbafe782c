import { isRecord } from '../prepare/settings';
import type { StateStore } from './state-store';

const KEY = 'environment.v2';
/** Version 1 was one name for the whole window. */
const FIRST_KEY = 'environment.v1';

/** The chosen environment of each place, by the place's URI. `null` is the choice of no environment. */
export class EnvironmentStore {
  constructor(private readonly state: StateStore) {}

  /** The choice of version 1, until `carryOver` has given it to the places where it makes sense. */
  get inherited(): string | undefined {
    const name = this.state.get(FIRST_KEY);
    return typeof name === 'string' ? name : undefined;
  }

  /** The choice of the first of these places that has one. */
  of(places: readonly string[]): string | undefined {
    const chosen = this.read();
    const place = places.find((each) => chosen.has(each));
    return place === undefined ? this.inherited : (chosen.get(place) ?? undefined);
  }

  async choose(places: readonly string[], name: string | undefined): Promise<void> {
    const chosen = this.read();
    for (const place of places) chosen.set(place, name ?? null);
    await this.state.update(KEY, { version: 2, chosen: Object.fromEntries(chosen) });
  }

  /** Leaves a choice that the user has made since. */
  async carryOver(places: readonly string[]): Promise<void> {
    const chosen = this.read();
    await this.choose(
      places.filter((place) => !chosen.has(place)),
      this.inherited,
    );
    await this.state.update(FIRST_KEY, undefined);
  }

  private read(): Map<string, string | null> {
    const stored = this.state.get(KEY);
    const entries = isRecord(stored) && isRecord(stored.chosen) ? Object.entries(stored.chosen) : [];
    return new Map(entries.map(([place, name]) => [place, typeof name === 'string' ? name : null]));
  }
}
