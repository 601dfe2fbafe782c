import type { Attempt } from '../run/events';

/** What finds an attempt's entry in the history again. An attempt that is read back from it has its id negated. */
export function recordOf({ startedAt, id }: Pick<Attempt, 'startedAt' | 'id'>): string {
  return `${startedAt}-${Math.abs(id)}`;
}
