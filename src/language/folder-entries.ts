import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../errors';
import { isInside, portablePath } from '../prepare/file-access';
import type { Analysis } from './analysis';

export interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
}

/** What a folder holds, by its path from the request file. Restricted Mode lists nothing outside the workspace. */
export async function entriesOf(written: string, { access, file }: Analysis): Promise<FolderEntry[]> {
  const start = access.folderOf(file.file);
  if (start === undefined) return [];
  const folder = path.resolve(start, portablePath(written));
  const { trusted, root } = access.workspace;
  try {
    if (!trusted && (root === undefined || !isInside(root, folder) || !(await isReallyInside(root, folder)))) return [];
    const entries = await fs.promises.readdir(folder, { withFileTypes: true });
    return entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    return [];
  }
}

async function isReallyInside(root: string, folder: string): Promise<boolean> {
  return isInside(await fs.promises.realpath(root), await fs.promises.realpath(folder));
}

/** `./data/a.json` as `./data/` and `a.json`. */
export function splitAtFolder(written: string): [folder: string, name: string] {
  const at = Math.max(written.lastIndexOf('/'), written.lastIndexOf('\\')) + 1;
  return [written.slice(0, at), written.slice(at)];
}
