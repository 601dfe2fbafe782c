import fs from 'node:fs/promises';
import { diskFault } from '../../body/errors';
import { codeOf } from '../../errors';
import { decodeFile } from '../../prepare/decode';
import { formatBytes } from '../../units';
import { ImportLimitError, UnreadableExportError } from '../errors';

const MAX_BYTES = 200_000_000;

export async function readExportText(file: string): Promise<string> {
  const unreadable = (cause: unknown): never => {
    const fault = codeOf(cause) === 'ENOENT' ? 'there is no such file' : diskFault(cause);
    throw new UnreadableExportError(`Could not read ${file}: ${fault}.`, { cause });
  };
  const stats = await fs.stat(file).catch(unreadable);
  if (!stats.isFile()) throw new UnreadableExportError(`${file} is not a file. Import one export at a time.`);
  if (stats.size > MAX_BYTES) {
    throw new ImportLimitError(`${file} has ${formatBytes(stats.size)}; an import may have ${formatBytes(MAX_BYTES)}.`);
  }
  const bytes = await fs.readFile(file).catch(unreadable);
  if (/^(504b0304|1f8b)/.test(bytes.toString('hex', 0, 4))) {
    throw new UnreadableExportError(`${file} is an archive. Unpack it, and import the files in it.`);
  }
  return decodeFile(bytes, file);
}
