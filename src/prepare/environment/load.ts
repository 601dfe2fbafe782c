import path from 'node:path';
import type { FileAccess } from '../file-access';
import { PRIVATE_FILES, PUBLIC_FILE } from './entries';
import { EnvironmentSet } from './environment';
import { existingFiles, foldersAbove } from './search';

const FILE_NAMES = [PUBLIC_FILE, ...PRIVATE_FILES];

/** Throws a FileError with the line if a file is broken. */
export async function loadEnvironments(requestFile: string, access: FileAccess): Promise<EnvironmentSet> {
  const files = await findEnvironmentFiles(requestFile, access);
  const fromSettings = access.workspace.settings.environments;
  if (files.length === 0 && Object.keys(fromSettings).length === 0) return new EnvironmentSet([]);
  const { readSource } = await import('./read-source');
  const sources = [readSource(JSON.stringify(fromSettings), 'settings')];
  for (const origin of ['public', 'private'] as const) {
    for (const file of files) {
      if ((path.basename(file) === PUBLIC_FILE) === (origin === 'public'))
        sources.push(readSource(await access.readText(file), origin, file));
    }
  }
  return new EnvironmentSet(sources);
}

/** Farthest first: all up to the workspace root, also in `env/` folders; if there is none, the nearest beyond it. */
async function findEnvironmentFiles(requestFile: string, access: FileAccess): Promise<string[]> {
  const { inside, beyond } = foldersAbove(requestFile, access);
  const filesIn = (folder: string): string[] => FILE_NAMES.map((name) => path.join(folder, name));
  const candidates = inside.reverse().flatMap((folder) => [...filesIn(path.join(folder, 'env')), ...filesIn(folder)]);
  let found = await existingFiles([...new Set(candidates)], access);
  for (const folder of beyond) {
    if (found.length === 0) found = await existingFiles(filesIn(folder), access);
  }
  return found;
}
