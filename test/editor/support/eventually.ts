import { setTimeout as sleep } from 'node:timers/promises';

/** Repeats `check` until it stops throwing and returns its result; after the time limit, throws its last error. */
export async function eventually<T>(check: () => T | PromiseLike<T>, limitMs = 60_000): Promise<T> {
  const deadline = Date.now() + limitMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}
