import { encodeComponent, encodeIllegal } from './encoding';

export const MASK = '••••••';

/** Shorter values would match all over ordinary text. */
const SHORTEST_SECRET = 4;

/** The secret values that a session has met, so that whatever is shown or stored can be masked. */
export class Secrets {
  private readonly known = new Set<string>();
  private sorted: string[] | undefined;

  /** Also learns the forms that the value takes in a URL, a form and a JSON string. */
  add(value: string): void {
    if (value.trim().length < SHORTEST_SECRET || this.known.has(value)) return;
    const component = encodeComponent(value);
    const forms = [
      value,
      component,
      component.replaceAll('%20', '+'),
      encodeIllegal(value),
      JSON.stringify(value).slice(1, -1),
    ];
    for (const form of forms) this.known.add(form);
    this.sorted = undefined;
  }

  /** Every form of every secret, longest first. */
  values(): string[] {
    return [...this.known].sort((a, b) => b.length - a.length);
  }

  isIn(text: string): boolean {
    return this.mask(text) !== text;
  }

  mask(text: string): string {
    if (this.known.size === 0) return text;
    let masked = text;
    for (const value of (this.sorted ??= this.values())) masked = masked.replaceAll(value, MASK);
    return masked;
  }
}
