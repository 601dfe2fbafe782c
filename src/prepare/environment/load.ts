import path from 'node:path';
import type { FileAccess } from '../file-access';
import { PRIVATE_FILES, PUBLIC_FILE, SHARED, type EnvironmentEntry, type EnvironmentSource } from './entries';
import { Environment } from './environment';
import { existingFiles, foldersAbove } from './search';

const FILE_NAMES = [PUBLIC_FILE, ...PRIVATE_FILES];

/** All environments that apply to a request file. */
export class EnvironmentSet {
  /** The sources are in rising order of precedence. */
  constructor(readonly sources: readonly EnvironmentSource[]) {}

  get files(): string[] {
    return this.sources.flatMap(({ file }) => file ?? []);
  }

  get names(): string[] {
    const names = new Set(this.sources.flatMap(({ environments }) => [...environments.keys()]));
    return [...names].filter((name) => name !== SHARED);
  }

  entriesOf(environment: string): EnvironmentEntry[] {
    return this.sources.flatMap(({ environments }) => environments.get(environment) ?? []);
  }

  namesDefining(variable: string): string[] {
    return this.names.filter((name) => this.entriesOf(name).some((entry) => entry.name === variable));
  }

  select(name: string | undefined): Environment {
    return new Environment(this, name, [
      ...this.entriesOf(SHARED),
      ...(name === undefined ? [] : this.entriesOf(name)),
    ]);
  }
}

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
