import type { JSValueHandle } from 'quickjs-wasi';

export interface Rejection {
  readonly reason: JSValueHandle;
  /** 0 for the script itself, then 1 for its first test, and so on. */
  readonly stage: number;
}

/** The rejected promises that have no handler, as QuickJS reports them. One may still get its handler later. */
export class Rejections {
  stage = 0;
  /** Holding a promise keeps its address, which is the key, from being used again. */
  private readonly unhandled = new Map<number, Rejection & { readonly promise: JSValueHandle }>();

  readonly track = (promise: JSValueHandle, reason: JSValueHandle, isHandled: boolean): void => {
    const { identity } = promise;
    const known = this.unhandled.get(identity);
    known?.promise.dispose();
    known?.reason.dispose();
    if (isHandled) this.unhandled.delete(identity);
    else this.unhandled.set(identity, { promise: promise.dup(), reason: reason.dup(), stage: this.stage });
  };

  /** In the order in which they were rejected. */
  list(): Rejection[] {
    return [...this.unhandled.values()];
  }
}
