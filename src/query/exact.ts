const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** Finds each string and number of a JSON text. */
export const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** The value `sign × 0.digits × 10^exponent`, with no zero at either end of the digits. */
interface Decimal {
  readonly sign: number;
  readonly digits: string;
  readonly exponent: bigint;
}

function parseDecimal(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const all = whole + fraction;
  const first = all.search(/[1-9]/);
  if (first < 0) return { sign: 0, digits: '', exponent: 0n };
  let end = all.length;
  while (all[end - 1] === '0') end--;
  return {
    sign: sign === '-' ? -1 : 1,
    digits: all.slice(first, end),
    exponent: BigInt(exponent) + BigInt(whole.length - first),
  };
}

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** Negative, zero or positive, with no rounding. `NaN` if either text is not a number. */
export function compareDecimals(leftText: string, rightText: string): number {
  const rounded = Number(leftText) - Number(rightText);
  if (!isDecimal(leftText) || !isDecimal(rightText)) return NaN;
  // Rounding keeps order, so only numbers that round alike need their digits compared.
  if (rounded < 0 || rounded > 0) return Math.sign(rounded);
  const left = parseDecimal(leftText);
  const right = parseDecimal(rightText);
  if (!left || !right) return NaN;
  if (left.sign !== right.sign) return Math.sign(left.sign - right.sign);
  if (left.exponent !== right.exponent) return left.exponent < right.exponent ? -left.sign : left.sign;
  if (left.digits === right.digits) return 0;
  return left.digits < right.digits ? -left.sign : left.sign;
}

/** Compares two JSON texts by value: spacing, the order of members and the spelling of numbers do not count. */
export function jsonEquals(left: string, right: string): boolean {
  try {
    return deepEquals(parseTagged(left), parseTagged(right));
  } catch {
    return false;
  }
}

/** Numbers become strings in one spelling, so that parsing cannot round them. */
function parseTagged(json: string): unknown {
  return JSON.parse(
    json.replace(STRING_OR_NUMBER, (token) => {
      if (token.startsWith('"')) return `"s${token.slice(1)}`;
      const decimal = parseDecimal(token);
      return decimal ? `"n${decimal.sign},${decimal.digits},${decimal.exponent}"` : token;
    }),
  );
}

function deepEquals(left: unknown, right: unknown): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return left === right;
  const entries = Object.entries(left);
  return (
    Array.isArray(left) === Array.isArray(right) &&
    entries.length === Object.keys(right).length &&
    entries.every(([key, value]) => deepEquals(value, (right as Record<string, unknown>)[key]))
  );
}
