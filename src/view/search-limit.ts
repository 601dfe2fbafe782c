import { TimeLimit } from '../query/time-limit';

let limit: TimeLimit | undefined;

/** Runs a user's regular expression over one block of a body, or over one tab. */
export function withinSearchLimit<T>(work: () => T): T {
  limit ??= new TimeLimit(1000, 'This regular expression takes too long, so the search was stopped.');
  return limit.run(work);
}
