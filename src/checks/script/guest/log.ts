import type { ScriptLog } from '../../results';
import { callHost } from './host';
import { stringifyJson } from './json';

/** Objects as JSON, anything else as JavaScript writes it. */
export function textOf(value: unknown): string {
  if (typeof value !== 'object' || value === null || value instanceof Error || value instanceof RegExp)
    return String(value);
  const own = (value as { toJSON?: () => unknown }).toJSON?.() ?? value;
  if (typeof own === 'string') return own;
  try {
    return stringifyJson(own instanceof Map || own instanceof Set ? [...own] : own) ?? 'undefined';
  } catch (error) {
    if (error instanceof TypeError) return '[an object that contains itself]';
    throw error;
  }
}

function logger(level: ScriptLog['level']): (...values: unknown[]) => void {
  return (...values) => callHost('log', level, values.map(textOf).join(' '));
}

export const console = {
  log: logger('log'),
  info: logger('log'),
  debug: logger('log'),
  warn: logger('warn'),
  error: logger('error'),
};
