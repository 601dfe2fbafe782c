import { randomInt, randomUUID } from 'node:crypto';
import { VariableError } from '../errors';
import { DYNAMIC_VARIABLES, type DynamicName } from './catalog';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const DIGITS = '0123456789';
const DEFAULT_UPPER_BOUND = 1000;
const DEFAULT_LENGTH = 10;
const LONGEST_RANDOM_TEXT = 100_000;

/** The value of one of the random variables. */
export function randomValue(name: DynamicName, argumentText: string): string {
  const words = argumentText.split(/[\s(),]+/).filter(Boolean);
  const mistake = (): Error =>
    new VariableError(`${name} cannot use "${argumentText}". Write it like {{${DYNAMIC_VARIABLES[name][0]}}}.`);
  const bounds = (pattern: RegExp): [string, string] => {
    const [low = '0', high = String(DEFAULT_UPPER_BOUND)] = words.length === 1 ? ['0', words[0]] : words;
    if (words.length > 2 || !pattern.test(low) || !pattern.test(high) || Number(low) >= Number(high)) throw mistake();
    return [low, high];
  };
  const length = (): number => {
    const [count = String(DEFAULT_LENGTH)] = words;
    if (words.length > 1 || !/^\d+$/.test(count) || Number(count) > LONGEST_RANDOM_TEXT) throw mistake();
    return Number(count);
  };

  switch (name) {
    case '$randomInt':
    case '$random.integer': {
      const [low, high] = bounds(/^-?\d{1,30}$/);
      const wide = BigInt(`0x${randomText(`${DIGITS}abcdef`, 40)}`);
      return String(BigInt(low) + (wide % (BigInt(high) - BigInt(low))));
    }
    case '$random.float': {
      const [low, high] = bounds(/^-?\d+(?:\.\d+)?$/);
      return String(Number(low) + Math.random() * (Number(high) - Number(low)));
    }
    case '$random.alphabetic':
      return randomText(LETTERS, length());
    case '$random.alphanumeric':
      return randomText(`${LETTERS}${DIGITS}_`, length());
    case '$random.hexadecimal':
      return randomText(`${DIGITS}abcdef`, length());
    case '$random.email':
      return `${randomText(LETTERS, DEFAULT_LENGTH).toLowerCase()}@example.com`;
    default:
      return randomUUID();
  }
}

function randomText(alphabet: string, length: number): string {
  return Array.from({ length }, () => alphabet.charAt(randomInt(alphabet.length))).join('');
}
