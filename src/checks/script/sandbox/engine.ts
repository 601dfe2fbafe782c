import fs from 'node:fs';
import { Intrinsics, MAX_STACK_SIZE, QuickJS, type QuickJSOptions } from 'quickjs-wasi';
import { assetPath } from '../../../assets';
import type { ScriptLimits } from '../limits';

declare const WebAssembly: { Module: new (bytes: Buffer) => never };

export type Hooks = Required<Pick<QuickJSOptions, 'interruptHandler' | 'onUnhandledRejection' | 'moduleLoader'>>;

/** In a `js` expression, each further global would hide a variable of its name. */
const LEFT_OUT = Intrinsics.PERFORMANCE | Intrinsics.DOM_EXCEPTION | Intrinsics.ATOB_BTOA;

/** QuickJS, compiled once. */
export class Engine {
  /** The bundle of ../guest. */
  readonly apiCode = fs.readFileSync(assetPath('script-api.js'), 'utf8');
  private readonly wasm = new WebAssembly.Module(fs.readFileSync(assetPath('quickjs.wasm')));

  /**
   * Each script gets an instance with memory of its own. Nothing of one script reaches the next, and no handle needs
   * freeing at the end: the instance is dropped whole.
   */
  newMachine({ memoryBytes }: ScriptLimits, hooks: Hooks): Promise<QuickJS> {
    return QuickJS.create({
      wasm: this.wasm,
      memoryLimit: memoryBytes,
      maxStackSize: MAX_STACK_SIZE,
      intrinsics: Intrinsics.ALL & ~LEFT_OUT,
      ...hooks,
    });
  }
}
