import { InputError } from '../errors';

/** The result, or the mistake in the user's files that prevents it. Half-written files are the normal case here. */
export async function attempt<T>(work: Promise<T>): Promise<T | InputError> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export async function ifPossible<T>(work: Promise<T>): Promise<T | undefined> {
  const result = await attempt(work);
  return result instanceof InputError ? undefined : result;
}
