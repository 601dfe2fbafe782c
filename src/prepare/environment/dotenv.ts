import path from 'node:path';
import { parse } from 'dotenv';
import { UntrustedError } from '../errors';
import type { FileAccess } from '../file-access';
import { existingFiles, foldersAbove } from './search';

export interface Dotenv {
  readonly files: readonly string[];
  readonly values: ReadonlyMap<string, string>;
}

/** From the nearest folder upward that has either: `.env`, and over it `.env.<environment>`. */
export async function loadDotenv(
  requestFile: string,
  environment: string | undefined,
  access: FileAccess,
): Promise<Dotenv> {
  if (!access.workspace.trusted) throw new UntrustedError('read .env files');
  const { inside, beyond } = foldersAbove(requestFile, access);
  const names = environment === undefined || /[\\/]/.test(environment) ? ['.env'] : ['.env', `.env.${environment}`];
  for (const folder of [...inside, ...beyond]) {
    const files = await existingFiles(
      names.map((name) => path.join(folder, name)),
      access,
    );
    const texts = await Promise.all(files.map((file) => access.readText(file)));
    if (files.length > 0) return { files, values: new Map(texts.flatMap((text) => Object.entries(parse(text)))) };
  }
  return { files: [], values: new Map() };
}
