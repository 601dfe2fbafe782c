import path from 'node:path';
import { parse } from 'dotenv';
import type { SourceLocation } from '../../errors';
import { UntrustedError } from '../errors';
import type { FileAccess } from '../file-access';
import { existingFiles, foldersAbove } from './search';

export interface Dotenv {
  readonly files: readonly string[];
  readonly values: ReadonlyMap<string, string>;
  /** Those that end at a `#` with no space before it, which was probably meant as part of them. */
  readonly cutValues?: ReadonlyMap<string, SourceLocation>;
}

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)(.*)/;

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
    if (files.length > 0) return readDotenv(files, access);
  }
  return { files: [], values: new Map() };
}

async function readDotenv(files: readonly string[], access: FileAccess): Promise<Dotenv> {
  const values = new Map<string, string>();
  const cutValues = new Map<string, SourceLocation>();
  for (const file of files) {
    const text = await access.readText(file);
    for (const [name, value] of Object.entries(parse(text))) values.set(name, value);
    for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
      const [, name, written = ''] = ASSIGNMENT.exec(line) ?? [];
      if (name === undefined) continue;
      const isCut = !/^\s+#/.test(written) && written.trimStart().startsWith(`${values.get(name)}#`);
      if (isCut) cutValues.set(name, { file, line: index + 1 });
      else cutValues.delete(name);
    }
  }
  return { files, values, cutValues };
}
