import path from 'node:path';
import { cached } from '../cached';
import { FileAccess } from '../prepare/file-access';
import type { Workspace } from '../prepare/workspace';
import { parse } from '../syntax/parser';
import { ifPossible } from './attempt';
import { scriptsOf, type Script } from './scripts';

/** What the editor and the command each supply. */
export interface ProjectHost {
  workspaceOf(file: string): Workspace;
  unsavedText(file: string): string | undefined;
  /** The request files of the workspace that holds a file. */
  requestFiles(file: string): Promise<readonly string[]>;
}

/** What one request file can give to the variables of another. */
export interface Neighbour {
  readonly scripts: readonly Script[];
  /** The names that its `run` lines override. */
  readonly overrides: readonly string[];
  readonly variables: readonly string[];
  readonly imports: readonly string[];
}

const MOST_NEIGHBOURS = 500;

/** The request files around the one being read. Each is read once, until it is forgotten. */
export class Project {
  /** By their identity: those in whose own text the checks found nothing. */
  readonly soundRequests = new WeakSet<object>();
  private readonly neighbours = new Map<string, Promise<Neighbour | undefined>>();

  constructor(readonly host: ProjectHost) {}

  accessFor(file: string): FileAccess {
    return new FileAccess(this.host.workspaceOf(file), (other) => this.host.unsavedText(other));
  }

  /** The nearest first. */
  async neighboursOf(file: string): Promise<Neighbour[]> {
    const nearest = (await this.host.requestFiles(file))
      .filter((other) => other !== file)
      .map((other) => ({ other, steps: stepsBetween(file, other) }))
      .sort((a, b) => a.steps - b.steps)
      .slice(0, MOST_NEIGHBOURS);
    const found: Neighbour[] = [];
    for (const { other } of nearest) {
      const neighbour = await cached(this.neighbours, other, () => ifPossible(this.read(other)));
      if (neighbour) found.push(neighbour);
    }
    return found;
  }

  /** Without a file, forgets them all. */
  forget(file?: string): void {
    if (file === undefined) this.neighbours.clear();
    else this.neighbours.delete(file);
  }

  private async read(file: string): Promise<Neighbour> {
    const access = this.accessFor(file);
    const document = parse(await access.readText(file));
    const imported = await Promise.all(document.imports.map(({ path }) => ifPossible(access.find(path.text, file))));
    return {
      scripts: await scriptsOf([{ file, document }], access),
      overrides: document.runs.flatMap(({ overrides }) => overrides.map(({ name }) => name.text)),
      variables: document.variables.map(({ name }) => name.text),
      imports: imported.flatMap((found) => found?.file ?? []),
    };
  }
}

/** How many folders lead up from one file and down to the other. */
function stepsBetween(file: string, other: string): number {
  const up = file.split(path.sep);
  const down = other.split(path.sep);
  const shared = up.findIndex((name, index) => name !== down[index]);
  return up.length + down.length - 2 * shared;
}
