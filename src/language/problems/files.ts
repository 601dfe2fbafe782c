import path from 'node:path';
import { InputError } from '../../errors';
import { UntrustedError } from '../../prepare/errors';
import { portablePath } from '../../prepare/file-access';
import type { Analysis } from '../analysis';
import { FileFinder, filePathsIn, type FilePath } from '../file-paths';
import { finding, gravestFor, type Finding } from './finding';

/** Broken imports and environment files. Their own line is in `related`. */
export function obstacleProblems({ file, obstacles }: Analysis): Finding[] {
  return obstacles.map(({ error: { message, location }, cause }) => {
    if (!cause) {
      const span = file.document.requests[0]?.requestLine ?? { start: 0, end: file.document.lines.endOf(0) };
      return finding('error', 'broken-environment', span, message, { related: location });
    }
    if (!location || location.file === file.file) return finding('error', 'broken-import', cause.path, message);
    const where = `${path.basename(location.file)}, line ${location.line}`;
    return finding('error', 'broken-import', cause.path, `In ${where}: ${message}`, { related: location });
  });
}

export async function fileProblems(analysis: Analysis): Promise<Finding[]> {
  const paths = filePathsIn(analysis.file.document);
  const mayBeSaved = savedByRequests(paths);
  const finder = new FileFinder(analysis);
  const findings: Finding[] = [];
  for (const filePath of paths) {
    const { role, request, path: written } = filePath;
    if (role === 'import' || role === 'response') continue;
    const error = await finder.find(filePath);
    if (!(error instanceof InputError) || (role === 'body' && mayBeSaved(written.text))) continue;
    // A script may give a variable in the path another value.
    const isCertain = !(error instanceof UntrustedError) && !written.text.includes('{{');
    const message = analysis.secrets.mask(error.message);
    findings.push(finding(isCertain ? gravestFor(request) : 'warning', 'missing-file', written, message));
  }
  return findings;
}

/** One request may upload what another saves with `>>`, under that path or into that folder. */
function savedByRequests(paths: readonly FilePath[]): (written: string) => boolean {
  const normal = (written: string): string => path.posix.join(portablePath(written), '.');
  const saved = new Set(paths.filter(({ role }) => role === 'response').map(({ path }) => normal(path.text)));
  return (written) => saved.has(normal(written)) || saved.has(path.posix.dirname(normal(written)));
}
