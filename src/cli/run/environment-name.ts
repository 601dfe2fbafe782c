import path from 'node:path';
import { ReqlineError } from '../../errors';
import { loadEnvironments } from '../../prepare/environment/load';
import { existingFiles, foldersAbove } from '../../prepare/environment/search';
import { UsageError } from '../arguments';
import type { Target } from './targets';

/** A misspelt `--env` would otherwise send the requests with the shared values alone. */
export async function requireEnvironment(name: string, targets: readonly Target[]): Promise<void> {
  const known = new Set<string>();
  const byFolder = new Map(targets.map((target) => [path.dirname(target.file), target]));
  for (const { file, access } of byFolder.values()) {
    try {
      for (const other of (await loadEnvironments(file, access)).names) known.add(other);
    } catch (error) {
      // The broken file may define it; the run reports that file with its line.
      if (error instanceof ReqlineError) return;
      throw error;
    }
    if (known.has(name)) return;
    const { inside, beyond } = foldersAbove(file, access);
    const dotenvFiles = [...inside, ...beyond].map((folder) => path.join(folder, `.env.${name}`));
    if (!/[\\/]/.test(name) && (await existingFiles(dotenvFiles, access)).length > 0) return;
  }
  const advice =
    known.size > 0
      ? `The environments are: ${[...known].join(', ')}.`
      : `Define it in http-client.env.json, or in a file named .env.${name}.`;
  throw new UsageError(`The environment ${name} is not defined. ${advice}`);
}
