import { callHost } from './host';

type Pair = [string, string];

/** The standard class. Node's does the parsing and the encoding. */
export class URLSearchParams {
  #pairs: Pair[];

  constructor(init: string | Iterable<Pair> | Record<string, string> | null = '') {
    if (typeof init !== 'object' || init === null) this.#pairs = callHost('parseQuery', String(init ?? ''));
    else {
      const entries = Symbol.iterator in init ? [...init] : Object.entries(init);
      this.#pairs = entries.map(([name, value]) => [String(name), String(value)]);
    }
  }

  get size(): number {
    return this.#pairs.length;
  }

  append(name: string, value: string): void {
    this.#pairs.push([String(name), String(value)]);
  }

  delete(name: string, value?: string): void {
    this.#pairs = this.#pairs.filter((pair) => !isMatch(pair, name, value));
  }

  get(name: string): string | null {
    return this.getAll(name)[0] ?? null;
  }

  getAll(name: string): string[] {
    return this.#pairs.filter((pair) => isMatch(pair, name)).map(([, value]) => value);
  }

  has(name: string, value?: string): boolean {
    return this.#pairs.some((pair) => isMatch(pair, name, value));
  }

  set(name: string, value: string): void {
    const first = this.#pairs.findIndex((pair) => isMatch(pair, name));
    this.delete(name);
    this.#pairs.splice(first < 0 ? this.size : first, 0, [String(name), String(value)]);
  }

  sort(): void {
    this.#pairs.sort(([left], [right]) => (left < right ? -1 : Number(left > right)));
  }

  forEach(callback: (value: string, name: string, params: this) => void): void {
    for (const [name, value] of this) callback(value, name, this);
  }

  keys(): Iterator<string> {
    return this.#pairs.map(([name]) => name).values();
  }

  values(): Iterator<string> {
    return this.#pairs.map(([, value]) => value).values();
  }

  entries(): Iterator<Pair> {
    return this.#pairs.map((pair): Pair => [...pair]).values();
  }

  [Symbol.iterator](): Iterator<Pair> {
    return this.entries();
  }

  toString(): string {
    return callHost('formatQuery', this.#pairs);
  }

  toJSON(): string {
    return this.toString();
  }
}

function isMatch(pair: Pair, name: string, value?: string): boolean {
  return pair[0] === String(name) && (value === undefined || pair[1] === String(value));
}
