import type { Stats } from 'node:fs';
import { SpoolError } from './errors';

/** Differs once a file has been edited or replaced, and stays when it is renamed or deleted while open. */
export function stampOf({ ino, size, mtimeMs }: Stats): string {
  // On some of Windows' file systems a rename changes a file's number.
  return `${process.platform === 'win32' ? 0 : ino} ${size} ${mtimeMs}`;
}

export function changedSinceSaved(file: string): SpoolError {
  return new SpoolError(
    `The response can no longer be read: it was too large to keep a copy of, and ${file} has been changed or removed since it was saved. Send the request again.`,
    { remedies: [{ kind: 'sendAgain' }] },
  );
}
