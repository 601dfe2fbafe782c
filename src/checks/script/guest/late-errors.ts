type Settle = (value: unknown) => void;

/**
 * JavaScript drops what the function of a `new Promise` throws once it has resolved, as a failed assertion after
 * `done()`. This makes that a rejection of its own, which nothing handles.
 */
export function keepLateErrors(): void {
  const Native = Promise;
  const watched = (executor: (resolve: Settle, reject: Settle) => void) => (resolve: Settle, reject: Settle) => {
    let isSettled = false;
    const noting = (settle: Settle) => (value: unknown) => {
      isSettled = true;
      settle(value);
    };
    try {
      executor(noting(resolve), noting(reject));
    } catch (error) {
      if (!isSettled) throw error;
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- It is whatever the script threw.
      void Native.reject(error);
    }
  };
  globalThis.Promise = Native.prototype.constructor = new Proxy(Native, {
    construct: (target, [executor], newTarget) =>
      Reflect.construct(
        target,
        [typeof executor === 'function' ? watched(executor as never) : executor],
        newTarget,
      ) as object,
  });
}
