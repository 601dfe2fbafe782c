import type { Warning } from './errors';

/** For where a warning's place cannot be a link. */
export function warningText({ message, location }: Warning): string {
  return location ? `Line ${location.line}: ${message}` : message;
}
