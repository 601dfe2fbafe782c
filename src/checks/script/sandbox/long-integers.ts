import { randomUUID } from 'node:crypto';
import { STRING_OR_NUMBER } from '../../../query/exact';
import { ScriptError } from '../errors';

/** Keeps track of the integers that a double cannot hold, which scripts see as BigInt. */
export class LongIntegers {
  /** Starts the string that stands for a BigInt in JSON on its way in or out. No data can hold it by chance. */
  readonly mark = randomUUID();
  private readonly seen = new Set<string>();
  private readonly byRounded = new Map<string, string>();

  /** Turns each long integer into a marked string. Gives `undefined` for JSON that has none. */
  markIn(json: string): string | undefined {
    if (!/\d{16}/.test(json)) return undefined;
    const marked = json.replace(STRING_OR_NUMBER, (token) => {
      if (!/^-?[1-9]\d{15,}$/.test(token) || Number.isSafeInteger(Number(token))) return token;
      const digits = token.replace('-', '');
      this.seen.add(digits);
      this.byRounded.set(String(Number(digits)), digits);
      return `"${this.mark}${token}"`;
    });
    return marked.length === json.length ? undefined : marked;
  }

  /** The JSON of a variable's value. Refuses one that holds what `Number()` or `parseInt()` left of a long integer. */
  unmarkChecked(name: string, markedJson: string): string {
    const marked = new RegExp(`"${this.mark}(-?\\d+)"`, 'g');
    for (const [number] of markedJson.replace(marked, '').matchAll(/\d(?:\.\d+)?e\+\d+|\d{16,}/g)) {
      const exact = this.byRounded.get(number);
      if (exact === undefined || this.seen.has(number)) continue;
      throw new ScriptError(
        `"${name}" would hold ${number}, which is ${exact} rounded. Use the value as it is, without Number() or parseInt().`,
      );
    }
    return markedJson.replace(marked, '$1');
  }
}
