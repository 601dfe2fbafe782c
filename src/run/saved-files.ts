import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../errors';
import { portablePath } from '../prepare/file-access';
import type { Scope } from '../prepare/variables/scope';

/**
 * Whether a file holds a response: this window or run has saved one there, or a `>>` line of the request's file or
 * its imports names it. `lenient` resolves those lines.
 */
export async function isSavedFile(file: string, saved: ReadonlySet<string>, lenient: Scope): Promise<boolean> {
  const real = await realPath(file);
  if (saved.has(file) || saved.has(real)) return true;
  const { shared } = lenient.context;
  for (const owner of [shared.file, ...shared.file.imported]) {
    const folder = shared.access.folderOf(owner.file) ?? '';
    for (const { saves } of owner.document.requests) {
      for (const save of saves) {
        const written = portablePath(await lenient.text(save.path, owner).catch(unknownPath));
        const target = path.resolve(folder, written);
        if (written.endsWith('/')) {
          // A server names the file. The request file's own folder holds the user's templates too.
          if (target !== folder && (await realPath(target)) === path.dirname(real)) return true;
        } else if (await isCopyOf(real, target, save.overwrite)) {
          return true;
        }
      }
    }
  }
  return false;
}

/** `>>` leaves a file that is there, and numbers the next: `a.json`, `a-1.json`. */
async function isCopyOf(real: string, target: string, overwrites: boolean): Promise<boolean> {
  const name = path.basename(real).toLowerCase();
  const wanted = path.basename(target).toLowerCase();
  if (name === wanted) return (await realPath(target)) === real;
  if (overwrites || name.replace(/-\d+(?=\.|$)/, '') !== wanted) return false;
  return (await realPath(path.dirname(target))) === path.dirname(real);
}

function realPath(file: string): Promise<string> {
  return fs.promises.realpath(file).catch(() => file);
}

function unknownPath(error: unknown): string {
  if (error instanceof InputError) return '';
  throw error;
}
