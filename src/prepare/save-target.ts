import path from 'node:path';
import { located } from '../errors';
import type { SaveNode } from '../syntax/tree';
import { FileError, UntrustedError } from './errors';
import { isInside, portablePath } from './file-access';
import type { SaveTarget } from './request';
import { isForeign, textOf, type Expansion } from './variables/pieces';
import type { Scope } from './variables/scope';

export async function resolveSaveTarget(save: SaveNode, scope: Scope): Promise<SaveTarget> {
  const { file, access } = scope.context.shared;
  try {
    if (!access.workspace.trusted) throw new UntrustedError('write the file after `>>`');
    const expansion = await scope.expand(save.path);
    const written = portablePath(textOf(expansion));
    const folder = access.folderOf(file.file);
    if (folder === undefined && !path.isAbsolute(written))
      throw new FileError(`${written} has no place until this document is saved in a folder.`);
    const target = path.resolve(folder ?? '', written);
    requireDataInside(expansion, folder ?? '', target);
    return { path: target, isFolder: written.endsWith('/'), overwrite: save.overwrite };
  } catch (error) {
    throw located(error, file.locate(save.start));
  }
}

/** Data may name a file or a folder, but not leave the folder that the user wrote before it. */
function requireDataInside(expansion: Expansion, base: string, target: string): void {
  const first = expansion.findIndex(isForeign);
  if (first < 0) return;
  const before = portablePath(textOf(expansion.slice(0, first)));
  const folder = path.resolve(base, before.slice(0, before.lastIndexOf('/') + 1));
  const hasSeparator = expansion.some(
    (piece) => isForeign(piece) && (/[\\/\0]/.test(piece.text) || piece.text === '..'),
  );
  if (hasSeparator || target === folder || !isInside(folder, target)) {
    const value = textOf(expansion.filter(isForeign)).slice(0, 100);
    throw new FileError(
      `"${value}" comes from a response or a script, so it may be a name in the save path, but not a path. Nothing was sent.`,
    );
  }
}
