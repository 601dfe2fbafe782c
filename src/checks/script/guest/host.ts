// The files of this folder run inside QuickJS. Nothing of Node is there; `callHost` is the only way out.
import type { HostFunctions } from '../sandbox/host-functions';

const globals = globalThis as { host?: (name: string, args: string) => string | undefined };
const { host } = globals;
delete globals.host;

/** As they were before this API, or a script, replaced them. */
export const { parse: plainParse, stringify: plainStringify } = JSON;

export function callHost<Name extends keyof HostFunctions>(
  name: Name,
  ...args: Parameters<HostFunctions[Name]>
): ReturnType<HostFunctions[Name]> {
  let result: string | undefined;
  try {
    result = host?.(name, plainStringify(args));
  } catch (error) {
    // An error from outside has no stack, and the stack is what finds the line.
    throw error instanceof Error && error.name !== 'InternalError' ? new Error(error.message) : error;
  }
  return (result === undefined ? undefined : plainParse(result)) as ReturnType<HostFunctions[Name]>;
}

export const setup = callHost('setup');

export function unsupported(what: string, reason: string): () => never {
  return () => {
    throw new Error(`${what} is not supported: ${reason}.`);
  };
}

/** Computes a value when it is first needed. */
export function once<T>(compute: () => T): () => T {
  let kept: { value: T } | undefined;
  return () => (kept ??= { value: compute() }).value;
}
