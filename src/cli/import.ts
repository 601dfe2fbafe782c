import { importFile } from '../convert/import';
import { reportLines } from '../convert/report';
import { ExitStatus } from './exit-status';
import { displayPath } from './request-files';
import { printableLine } from '../printable';
import type { Terminal } from './terminal/terminal';

/** What could not be converted is listed, and is no failure. */
export async function importCommand(file: string, outFolder: string, { out }: Terminal): Promise<number> {
  const report = await importFile(file, outFolder);
  await out.line(reportLines(report, displayPath).map(printableLine).join('\n'));
  return ExitStatus.ok;
}
