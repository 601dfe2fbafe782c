import { ReqlineError } from '../../errors';
import { FileError } from '../../prepare/errors';
import type { FileAccess } from '../../prepare/file-access';
import type { RunTarget } from '../../run/options';
import { requestAt } from '../../syntax/locate';
import { displayName } from '../../syntax/request-templates';
import type { RequestNode } from '../../syntax/tree';
import { countOf } from '../../units';
import { UsageError } from '../arguments';
import { displayPath, documentOf, filesAt } from '../request-files';
import type { Workspaces } from '../workspaces';
import type { Selection } from './flags';

const MOST_NAMES_OFFERED = 20;

/** Without a document the file could not be read, which the run reports in its turn. */
export interface Target extends RunTarget {
  readonly access: FileAccess;
  /** Those that are to be sent. */
  readonly requests: readonly RequestNode[];
}

/** The files of the paths in order, narrowed to the requests that `--name` and `--line` choose. */
export async function findTargets(selection: Selection, workspaces: Workspaces): Promise<Target[]> {
  const byFile = new Map<string, Target>();
  for (const written of selection.paths) {
    let hasWork = false;
    for (const file of filesAt(written)) {
      const target = byFile.get(file) ?? (await openTarget(file, await workspaces.accessFor(file)));
      byFile.set(file, target);
      hasWork ||= !isIdle(target);
    }
    if (!hasWork) throw new FileError(`${written} has no requests. A request starts with a line like "GET https://…".`);
  }
  const targets = [...byFile.values()];
  const { names, lines } = selection;
  if (names.length + lines.length === 0) return targets.filter((target) => !isIdle(target));
  const chosen = new Set([
    ...names.flatMap((name) => requestsNamed(name, targets)),
    ...lines.flatMap((line) => requestAtLine(line, targets)),
  ]);
  const select = (request: RequestNode): boolean => chosen.has(request);
  return targets
    .map((target) => ({ ...target, select, requests: target.requests.filter(select) }))
    .filter(({ document, requests }) => !document || requests.length > 0);
}

/** Dealt out in turn, so that each machine gets files from every folder. */
export function shardOf(targets: readonly Target[], shard: Selection['shard']): readonly Target[] {
  return shard ? targets.filter((_, position) => position % shard.count === shard.index - 1) : targets;
}

/** The request, if the targets come to exactly one. */
export function onlyRequestOf([target, ...others]: readonly Target[]): RequestNode | undefined {
  if (!target || others.length > 0 || target.requests.length !== 1) return undefined;
  return target.select || target.document?.runs.length === 0 ? target.requests[0] : undefined;
}

async function openTarget(file: string, access: FileAccess): Promise<Target> {
  try {
    const document = documentOf(file, await access.readText(file));
    return { file, access, document, requests: document.requests };
  } catch (error) {
    if (!(error instanceof ReqlineError)) throw error;
    return { file, access, requests: [] };
  }
}

function isIdle({ document }: Target): boolean {
  if (!document) return false;
  const { requests, runs, problems } = document;
  return requests.length + runs.length === 0 && !problems.some(({ severity }) => severity === 'error');
}

function requestsNamed(name: string, targets: readonly Target[]): RequestNode[] {
  const all = targets.flatMap(({ requests }) => requests);
  const named = all.filter((request) => request.name?.text === name);
  const found = named.length > 0 ? named : all.filter((request) => request.title?.text === name);
  if (found.length > 0 || targets.some(({ document }) => !document)) return found;
  const known = [...new Set(all.flatMap((request) => displayName(request) ?? []))];
  const offered = known.slice(0, MOST_NAMES_OFFERED).join(', ') + (known.length > MOST_NAMES_OFFERED ? ', …' : '.');
  const advice = known.length > 0 ? `The names are: ${offered}` : `Put "# @name ${name}" above one, or use --line.`;
  throw new UsageError(`No request is named ${name}. ${advice}`);
}

function requestAtLine(line: number, [target, ...others]: readonly Target[]): RequestNode[] {
  if (!target || others.length > 0) throw new UsageError('--line needs exactly one file.');
  const { document, file } = target;
  if (!document) return [];
  const { lines, requests } = document;
  const request = line <= lines.count && requestAt(document, lines.startOf(line - 1));
  if (request) return [request];
  throw new UsageError(
    `No request is at line ${line} of ${displayPath(file)}. "reqline list" shows the lines of its ${countOf(requests.length, 'request')}.`,
  );
}
