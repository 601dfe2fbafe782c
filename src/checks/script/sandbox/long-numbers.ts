import { randomUUID } from 'node:crypto';
import { compareDecimals, STRING_OR_NUMBER } from '../../../query/exact';
import { ScriptError } from '../errors';

/** A double holds any number of this many digits. */
const SAFE_DIGITS = 15;

/** Keeps track of the numbers that a double cannot hold, so that none gets into a variable rounded. */
export class LongNumbers {
  /** Starts the string that stands for a BigInt in JSON on its way in or out. No data can hold it by chance. */
  readonly mark = randomUUID();
  /** Without their signs. */
  private readonly seen = new Set<string>();
  private readonly byRounded = new Map<string, string>();

  /** Turns each long integer into a marked string. Gives `undefined` for JSON that has none. */
  markIn(json: string): string | undefined {
    if (!/[\d.]{16}/.test(json)) return undefined;
    const marked = json.replace(STRING_OR_NUMBER, (token) => {
      if (token.length <= SAFE_DIGITS || !/^-?(0|[1-9]\d*)(\.\d+)?$/.test(token)) return token;
      const digits = token.replace('-', '');
      const rounded = String(Number(digits));
      this.seen.add(digits);
      // A short result, such as 0.1, may as well be the script's own.
      const isTelling = isInteger(digits) || rounded.length >= SAFE_DIGITS;
      if (isTelling && compareDecimals(rounded, digits) !== 0) this.byRounded.set(rounded, digits);
      return isInteger(digits) && !Number.isSafeInteger(Number(digits)) ? `"${this.mark}${token}"` : token;
    });
    return marked.length === json.length ? undefined : marked;
  }

  /**
   * The JSON of a variable's value. A long decimal gets its lost digits back. What `Number()` or `parseInt()` left of
   * a long integer is refused, because neighbouring ids round alike.
   */
  unmarkChecked(name: string, markedJson: string): string {
    const pattern = new RegExp(`"${this.mark}(-?\\d+)"|\\d+(?:\\.\\d+)?(?:e[+-]\\d+)?`, 'g');
    return markedJson.replace(pattern, (number, bigInteger: string | undefined) => {
      const exact = this.byRounded.get(number);
      if (exact === undefined || this.seen.has(number)) return bigInteger ?? number;
      if (!isInteger(exact)) return exact;
      const advice = 'Use the value as it is, without Number() or parseInt().';
      throw new ScriptError(`"${name}" would hold ${number}, which is ${exact} rounded. ${advice}`);
    });
  }
}

function isInteger(digits: string): boolean {
  return !digits.includes('.');
}
