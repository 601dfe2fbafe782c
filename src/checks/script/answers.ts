import { setTimeout as delay } from 'node:timers/promises';
import type { ScriptCall } from '../script-call';
import type { Questions } from './messages';
import type { SubtleBridge } from './subtle';

/** The main thread's side of one script. */
export function answersFor({ response, readModule, signal }: ScriptCall): Questions {
  let bridge: SubtleBridge | undefined;
  return {
    // A copy, because posting a view would post all of the memory behind it.
    read: async (start, end) => new Uint8Array((await response?.body.read(start, end)) ?? []),
    async module(specifier, importer) {
      try {
        return await readModule(specifier, importer);
      } catch (error) {
        if (/\.[cm]?js$/.test(specifier)) throw error;
        return readModule(`${specifier}.js`, importer);
      }
    },
    sleep: (milliseconds) => delay(milliseconds, undefined, { signal, ref: false }),
    async subtle(method, args) {
      bridge ??= new (await import('./subtle')).SubtleBridge();
      return bridge.call(method, args);
    },
  };
}
