import { InputError } from '../errors';
import type { FoundFile } from '../prepare/file-access';
import { Scope } from '../prepare/variables/scope';
import type { HttpDocument, RequestNode, Token } from '../syntax/tree';
import { contextAt, type Analysis } from './analysis';
import { attempt, ifPossible } from './attempt';
import { localNamesOf } from './templates';

/** A path that a request file names. */
export interface FilePath {
  readonly path: Token;
  readonly role: 'body' | 'script' | 'run' | 'import' | 'response';
  readonly request?: RequestNode;
}

export function filePathsIn({ requests, runs, imports }: HttpDocument): FilePath[] {
  const paths: FilePath[] = imports.map(({ path }) => ({ path, role: 'import' }));
  for (const { kind, target } of runs) if (kind === 'file') paths.push({ path: target, role: 'run' });
  for (const request of requests) addPathsOf(request, paths);
  return paths;
}

function addPathsOf(request: RequestNode, paths: FilePath[]): void {
  const { body, curl, scriptsBefore, scriptsAfter, saves, responseLinks } = request;
  const add = (path: Token, role: FilePath['role']): number => paths.push({ path, role, request });
  if (body) for (const line of body.lines) if (line.kind === 'include') add(line.path, 'body');
  if (curl) {
    for (const { content, isFile } of curl.data) if (isFile) add(content, 'body');
    for (const { content, source } of curl.fields) if (source !== 'text') add(content, 'body');
  }
  for (const script of scriptsBefore) if ('path' in script) add(script.path, 'script');
  for (const script of scriptsAfter) if ('path' in script) add(script.path, 'script');
  for (const { path } of saves) add(path, 'response');
  for (const path of responseLinks) add(path, 'response');
}

/** Finds files as the engine does, and asks the disk once for each path. */
export class FileFinder {
  private readonly searches = new Map<string, Promise<FoundFile | InputError>>();

  constructor(private readonly analysis: Analysis) {}

  /** `undefined` where the path depends on a value that only sending would give. */
  async find(filePath: FilePath): Promise<FoundFile | InputError | undefined> {
    const { access, file } = this.analysis;
    const written = await this.substituted(filePath);
    if (written === undefined) return undefined;
    const search = this.searches.get(written) ?? attempt(access.find(written, file.file));
    this.searches.set(written, search);
    return search;
  }

  async existing(filePath: FilePath): Promise<FoundFile | undefined> {
    const found = await this.find(filePath);
    return found instanceof InputError ? undefined : found;
  }

  private async substituted({ path, role, request }: FilePath): Promise<string | undefined> {
    if (!request || role === 'script' || !path.text.includes('{{')) return path.text;
    if (localNamesOf(request).length > 0) return undefined;
    const text = await ifPossible(new Scope(contextAt(this.analysis, request.requestLine.start)).text(path));
    return text?.includes('{{') ? undefined : text;
  }
}
