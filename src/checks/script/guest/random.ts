import { callHost } from './host';

const NUMBERS = ['integer', 'float'];
const TEXTS = ['alphabetic', 'alphanumeric', 'hexadecimal'];

/** `uuid` and `email` are values and the rest are functions. Any other name gets the host's "not supported". */
export const $random = new Proxy(
  {},
  {
    get(_, name): unknown {
      if (typeof name !== 'string') return undefined;
      if (NUMBERS.includes(name)) return (...args: number[]) => Number(callHost('random', name, args.map(Number)));
      if (TEXTS.includes(name)) return (...args: number[]) => callHost('random', name, args.map(Number));
      return callHost('random', name, []);
    },
  },
);

/** Globals that give a fresh value each time that they are read. */
export const DYNAMIC_VALUES: Record<string, () => unknown> = {
  $uuid: () => callHost('random', 'uuid', []),
  $randomInt: () => Number(callHost('random', 'integer', [])),
  $timestamp: () => Math.floor(Date.now() / 1000),
  $isoTimestamp: () => new Date().toISOString(),
};
