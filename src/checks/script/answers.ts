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
        // JetBrains' client takes "helpers" for "./helpers.js".
        const fuller = `${/^\.*\//.test(specifier) ? '' : './'}${specifier}${/\.[cm]?js$/.test(specifier) ? '' : '.js'}`;
        return readModule(fuller, importer).catch(() => Promise.reject(error as Error));
      }
    },
    sleep: (milliseconds) => delay(milliseconds, undefined, { signal, ref: false }),
    async subtle(method, args) {
      bridge ??= new (await import('./subtle')).SubtleBridge();
      return bridge.call(method, args);
    },
  };
}
