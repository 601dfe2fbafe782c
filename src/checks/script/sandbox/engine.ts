import fs from 'node:fs';
// The package's ES module reads `import.meta.url`, which the CommonJS bundle does not have.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import loadEmscripten = require('@jitl/quickjs-wasmfile-release-sync/emscripten-module');
import { QuickJSFFI } from '@jitl/quickjs-wasmfile-release-sync/ffi';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSSyncVariant,
} from 'quickjs-emscripten-core';
import { assetPath } from '../../../assets';
import type { ScriptLimits } from '../limits';

declare const WebAssembly: {
  Module: new (bytes: Buffer) => never;
  Memory: new (pages: { initial: number; maximum: number }) => never;
};

const PAGE_BYTES = 65_536;
const INITIAL_PAGES = 256;
const STACK_BYTES = 512 * 1024;

const VARIANT: QuickJSSyncVariant = {
  type: 'sync',
  importFFI: () => Promise.resolve(QuickJSFFI),
  importModuleLoader: () => Promise.resolve(loadEmscripten),
};

/** QuickJS, compiled once. */
export class Engine {
  /** The bundle of ../guest. */
  readonly apiCode = fs.readFileSync(assetPath('script-api.js'), 'utf8');
  private readonly wasmModule = new WebAssembly.Module(fs.readFileSync(assetPath('quickjs.wasm')));

  /**
   * Each script gets an instance with memory of its own, whose maximum is the limit. Nothing of one script reaches
   * the next, and no handle needs freeing at the end: the instance is dropped whole.
   */
  async newContext({ memoryBytes }: ScriptLimits): Promise<QuickJSContext> {
    const wasmMemory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: memoryBytes / PAGE_BYTES });
    const quickJs = await newQuickJSWASMModuleFromVariant(
      newVariant(VARIANT, { wasmModule: this.wasmModule, wasmMemory }),
    );
    return quickJs.newRuntime({ maxStackSizeBytes: STACK_BYTES }).newContext();
  }
}
