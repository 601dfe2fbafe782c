import type { Overrides, Step } from './step';

/** A turn of a named request that may have set cookies or script variables, and what went into it. */
export interface SignIn {
  readonly id: string;
  readonly step: Step;
  readonly lineage: Lineage;
}

/** Which variables went into a request and its prerequisites, and so which overrides its result is good for. */
export class Lineage {
  private readonly names = new Set<string>();
  /** The overrides that were in force for results which this request used. */
  private borrowed?: Map<string, string>;

  private relied?: Map<string, SignIn>;

  constructor(readonly overrides: Overrides) {}

  /** Those that the request or its prerequisites relied on. */
  get signIns(): Iterable<SignIn> {
    return this.relied?.values() ?? [];
  }

  noteSignIn(signIn: SignIn): void {
    (this.relied ??= new Map()).set(signIn.id, signIn);
  }

  noteVariable(name: string): void {
    this.names.add(name);
  }

  noteResult(other: Lineage): void {
    for (const signIn of other.signIns) this.noteSignIn(signIn);
    for (const name of other.names) {
      this.names.add(name);
      const value = other.valueOf(name);
      if (value !== undefined) (this.borrowed ??= new Map()).set(name, value);
    }
  }

  /**
   * Whether the result is what a sending under `wanted` would be made from. An override of a variable that it never
   * read makes no difference. `isDefault` also lets it serve those who name no value at all.
   */
  suits(wanted: Overrides, isDefault: boolean): boolean {
    if (wanted === this.overrides) return true;
    for (const name of this.names) {
      const value = wanted.get(name);
      const isSame = value === this.overrides.get(name) || value === this.valueOf(name);
      if (!isSame && !(isDefault && value === undefined)) return false;
    }
    return true;
  }

  private valueOf(name: string): string | undefined {
    return this.overrides.get(name) ?? this.borrowed?.get(name);
  }
}
