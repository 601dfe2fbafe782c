import type { Scope } from '../sandbox/recorder';
import { callHost, plainStringify } from './host';
import { parseJson } from './json';
import { textOf } from './log';

export interface Variables {
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  isEmpty(): boolean;
  clear(name: string): void;
  clearAll(): void;
}

export function variablesOf(scope: Scope): Variables {
  const clear = (name: string): void => callHost('set', scope, String(name), null);
  return {
    get(name) {
      const text = callHost('get', scope, String(name));
      if (text === undefined) return null;
      return scope === 'headers' ? text : parseJson(text);
    },
    set(name, value) {
      if (scope === 'headers')
        return callHost('set', scope, String(name), value === null || value === undefined ? null : textOf(value));
      const json = plainStringify(value) as string | undefined;
      if (json === undefined) callHost('log', 'warn', `"${name}" was set to undefined, so it has no value now.`);
      callHost('set', scope, String(name), json ?? null);
    },
    isEmpty: () => callHost('names', scope).length === 0,
    clear,
    clearAll: () => callHost('names', scope).forEach(clear),
  };
}
