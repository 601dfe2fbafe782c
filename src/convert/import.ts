import path from 'node:path';
import { countOf } from '../units';
import { UnreadableExportError } from './errors';
import { readExport } from './read/detect';
import { readExportText } from './read/file';
import { type WrittenImport, writePlan } from './write/folder';
import { planImport } from './write/plan';

export interface ImportReport extends WrittenImport {
  /** Such as "Imported 3 requests and 1 environment (OpenAPI 3)." It holds no text of the export. */
  readonly summary: string;
}

/** Writes another client's export into the folder as request and environment files. */
export async function importFile(file: string, outFolder: string): Promise<ImportReport> {
  const { format, collection } = await readExport(await readExportText(file), file);
  const plan = planImport(collection);
  if (plan.files.size === 0 && plan.entries.length === 0) {
    const causes = plan.notes.slice(0, 3).map(({ message }) => ` Not converted: ${message}`);
    throw new UnreadableExportError(`${file} holds no requests and no variables.${causes.join('')}`);
  }
  const written = await writePlan(plan, path.resolve(outFolder));
  const counts = [
    ...(plan.files.size > 0 ? [countOf(plan.requestCount, 'request')] : []),
    ...(written.environments.length > 0 ? [countOf(written.environments.length, 'environment')] : []),
  ];
  return {
    ...written,
    summary: `Imported ${counts.join(' and ') || countOf(plan.entries.length, 'shared variable')} (${format}).`,
  };
}
