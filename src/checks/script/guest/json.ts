import { callHost, plainParse, plainStringify, setup } from './host';

type Reviver = (this: unknown, key: string, value: unknown) => unknown;

const { mark } = setup;

/** Makes `JSON.parse` give a BigInt for an integer that a double cannot hold, and `JSON.stringify` write its digits. */
export function installExactJson(): void {
  Object.defineProperty(BigInt.prototype, 'toJSON', {
    value(this: bigint): string {
      return `${mark}${this}`;
    },
    configurable: true,
    writable: true,
  });
  JSON.parse = parseJson;
  JSON.stringify = stringifyJson as typeof JSON.stringify;
}

export function parseJson(source: string, reviver?: Reviver): unknown {
  const text = String(source);
  const marked = text.length < 16 ? undefined : callHost('markLongIntegers', text);
  if (marked === undefined) return plainParse(text, reviver);
  return plainParse(marked, function (this: unknown, key, value: unknown) {
    const exact = typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value;
    return typeof reviver === 'function' ? reviver.call(this, key, exact) : exact;
  });
}

export function stringifyJson(value: unknown, replacer?: Reviver, indent?: number): string | undefined {
  const text = plainStringify(value, replacer, indent) as string | undefined;
  return text?.includes(mark) ? text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1') : text;
}

/** The parsed value, or the text itself if it is not JSON. */
export function parseIfJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof SyntaxError) return text;
    throw error;
  }
}

export function jsonPath(value: unknown, path: string): unknown {
  const json = typeof value === 'string' ? value : (stringifyJson(value) ?? 'null');
  return parseJson(callHost('jsonPath', json, String(path)));
}
