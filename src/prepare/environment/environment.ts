import type { Header } from '../../headers';
import { isRecord } from '../settings';
import { SHARED, textOfJson, type EnvironmentEntry, type EnvironmentSource } from './entries';

/** All environments that apply to a request file. */
export class EnvironmentSet {
  /** The sources are in rising order of precedence. */
  constructor(readonly sources: readonly EnvironmentSource[]) {}

  get files(): string[] {
    return this.sources.flatMap(({ file }) => file ?? []);
  }

  get names(): string[] {
    const names = new Set(this.sources.flatMap(({ environments }) => [...environments.keys()]));
    return [...names].filter((name) => name !== SHARED);
  }

  entriesOf(environment: string): EnvironmentEntry[] {
    return this.sources.flatMap(({ environments }) => environments.get(environment) ?? []);
  }

  namesDefining(variable: string): string[] {
    return this.names.filter((name) => this.entriesOf(name).some((entry) => entry.name === variable));
  }

  select(name: string | undefined): Environment {
    return new Environment(this, name, [
      ...this.entriesOf(SHARED),
      ...(name === undefined ? [] : this.entriesOf(name)),
    ]);
  }
}

/** One environment over `$shared`. Without a name it is `$shared` alone. */
export class Environment {
  private readonly byName: ReadonlyMap<string, EnvironmentEntry>;
  /** Tells this environment from one of the same name that other files define. */
  readonly identity: string;
  /** From `"$headers"`, with their placeholders. */
  readonly defaultHeaders: readonly (Header & { readonly entry: EnvironmentEntry })[];

  /** Later entries win. */
  constructor(
    readonly set: EnvironmentSet,
    readonly name: string | undefined,
    private readonly layers: readonly EnvironmentEntry[],
  ) {
    this.byName = new Map(layers.map((entry) => [entry.name, entry]));
    this.identity = JSON.stringify([name, set.files]);
    this.defaultHeaders = this.entries.flatMap((entry) => {
      const [section, header] = entry.keys;
      return section === '$headers' && header !== undefined
        ? [{ name: header, value: textOfJson(entry.json), entry }]
        : [];
    });
  }

  get entries(): EnvironmentEntry[] {
    return [...this.byName.values()];
  }

  /** The entries that are variables, not configuration. */
  get variables(): EnvironmentEntry[] {
    return this.entries.filter(
      ({ keys }) => !/^(?:\$headers|\$protected|Security|SSLConfiguration)$/.test(keys[0] ?? ''),
    );
  }

  get isProtected(): boolean {
    return textOfJson(this.get('$protected')?.json ?? '') === 'true';
  }

  get(name: string): EnvironmentEntry | undefined {
    return this.byName.get(name);
  }

  /** A nested object such as `Security.Auth.id`, with the members that each file gives it. */
  section(name: string): Record<string, unknown> | undefined {
    const parts = this.layers.filter((entry) => entry.name === name).map((entry): unknown => JSON.parse(entry.json));
    const merged = parts.reduce(merge, undefined);
    return isRecord(merged) ? merged : undefined;
  }
}

function merge(base: unknown, over: unknown): unknown {
  if (!isRecord(base) || !isRecord(over)) return over;
  const inherited = new Map(Object.entries(base));
  return {
    ...base,
    ...Object.fromEntries(Object.entries(over).map(([key, value]) => [key, merge(inherited.get(key), value)])),
  };
}
