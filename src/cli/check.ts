import path from 'node:path';
import { cached } from '../cached';
import { InputError, type SourceLocation } from '../errors';
import { analyse, type Choices } from '../language/analysis';
import { attempt } from '../language/attempt';
import { findProblems } from '../language/problems/problems';
import { Project } from '../language/project';
import { FileError } from '../prepare/errors';
import type { FileAccess } from '../prepare/file-access';
import type { Severity } from '../syntax/tree';
import { ExitStatus } from './exit-status';
import { displayPath, filesAt, findRequestFiles, readDocument } from './request-files';
import { requireEnvironment } from './run/environment-name';
import { printableLine } from '../printable';
import type { Terminal } from './terminal/terminal';
import { Workspaces } from './workspaces';

interface Report {
  readonly location: SourceLocation;
  readonly severity: Severity;
  readonly message: string;
}

/** Prints the editor's problems. Only an error makes it fail. */
export async function checkCommand(paths: readonly string[], choices: Choices, { out }: Terminal): Promise<number> {
  const workspaces = new Workspaces();
  const targets = [];
  for (const file of findRequestFiles(paths))
    targets.push({ file, access: await workspaces.accessFor(file), requests: [] });
  if (choices.environment !== undefined) await requireEnvironment(choices.environment, targets);

  const projects = new Map<FileAccess, Project>();
  // A broken environment file is met once for each request file that uses it.
  const printed = new Set<string>();
  let status: number = ExitStatus.ok;
  for (const { file, access } of targets) {
    const project = cached(projects, access, () => projectOf(access));
    for (const { location, severity, message } of await reportsOn(file, project, choices)) {
      const line = `${displayPath(location.file)}:${location.line}:${location.column ?? 1}: ${severity}: ${message}`;
      if (!printed.has(line)) await out.line(printableLine(line));
      printed.add(line);
      if (severity === 'error') status = ExitStatus.input;
    }
  }
  return status;
}

async function reportsOn(file: string, project: Project, choices: Choices): Promise<Report[]> {
  const document = await attempt(readDocument(file, project.accessFor(file)));
  if (document instanceof InputError)
    return [{ location: document.location ?? { file, line: 1 }, severity: 'error', message: document.message }];
  const analysis = await analyse(project, file, document, choices);
  return (await findProblems(analysis)).map(({ code, start, related, severity, message }) => ({
    location: code === 'broken-environment' && related ? related : analysis.file.locate(start),
    severity,
    message,
  }));
}

function projectOf({ workspace }: FileAccess): Project {
  const listings = new Map<string, string[]>();
  const filesIn = (folder: string): string[] => cached(listings, folder, () => readableFilesIn(folder));
  return new Project({
    workspaceOf: () => workspace,
    unsavedText: () => undefined,
    requestFiles: (file) => {
      const all = filesIn(workspace.root ?? path.dirname(file));
      return Promise.resolve(all.includes(file) ? all : [...all, ...filesIn(path.dirname(file))]);
    },
  });
}

/** Nobody asked for these files, so a folder that cannot be listed is no failure. */
function readableFilesIn(folder: string): string[] {
  try {
    return filesAt(folder);
  } catch (error) {
    if (error instanceof FileError) return [];
    throw error;
  }
}
