import path from 'node:path';
import { isInside, type FileAccess } from '../file-access';

/** From the file's folder upward: those up to the workspace root, and the rest. Restricted Mode sees only the first. */
export function foldersAbove(file: string, access: FileAccess): { inside: string[]; beyond: string[] } {
  const { root, trusted } = access.workspace;
  const inside: string[] = [];
  const beyond: string[] = [];
  for (let folder = access.folderOf(file); folder !== undefined;) {
    if (root !== undefined && isInside(root, folder)) inside.push(folder);
    else if (trusted) beyond.push(folder);
    folder = path.dirname(folder) === folder ? undefined : path.dirname(folder);
  }
  return { inside, beyond };
}

export async function existingFiles(candidates: readonly string[], access: FileAccess): Promise<string[]> {
  const exists = await Promise.all(candidates.map((file) => access.exists(file)));
  return candidates.filter((_, index) => exists[index]);
}
