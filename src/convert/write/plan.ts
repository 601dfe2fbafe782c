import path from 'node:path';
import { formatBytes } from '../../units';
import { ImportLimitError } from '../errors';
import type { Collection, Folder, ImportedRequest, Leftover } from '../model';
import { slugOf, UniqueNames } from '../names';
import { variableName, variablesIn } from '../template';
import { templatesOf } from './body';
import { Credentials } from './credentials';
import { type EnvironmentEntry, environmentEntries } from './environments';
import { hideInLeftovers, hideSecrets } from './hide-secrets';
import { layOut, type RequestFile } from './layout';
import { distinct, writeRequestOrComment } from './request';
import { commentLines, leftoverLines, oneLine } from './text';
import { Vault } from './vault';

const MAX_REQUESTS = 20_000;
const MAX_FILE_LENGTH = 15_000_000;
const MAX_TOTAL_LENGTH = 300_000_000;

/** Something for the user to look at. */
export interface Note {
  readonly message: string;
  /** It names something that was not converted. */
  readonly isLeftover?: boolean;
  readonly file?: string;
  readonly line?: number;
}

/** All that an import writes, with paths relative to its folder. */
export interface Plan {
  /** For a folder of its own. */
  readonly slug: string;
  readonly requestCount: number;
  readonly files: ReadonlyMap<string, string | Buffer>;
  readonly entries: readonly EnvironmentEntry[];
  /** Used by a request, and given no value by the export. */
  readonly unsetVariables: readonly string[];
  readonly notes: readonly Note[];
}

export function planImport(collection: Collection): Plan {
  return new Planner(collection).plan();
}

class Planner {
  private readonly slug: string;
  private readonly vault: Vault;
  private readonly files = new Map<string, string | Buffer>();
  private readonly sideFiles = new UniqueNames('-');
  private readonly notes: Note[] = [];
  private requestCount = 0;
  private totalLength = 0;

  constructor(private readonly collection: Collection) {
    this.slug = slugOf(collection.name, 'imported');
    this.vault = new Vault(this.prefix, collection);
  }

  private get prefix(): string {
    return this.slug.split('-').slice(0, 2).join('_');
  }

  plan(): Plan {
    const { collection, vault, slug, files, notes } = this;
    const layout = layOut(collection, collection.ordered);
    if (layout.reduce((sum, file) => sum + file.requests.length, 0) > MAX_REQUESTS) {
      throw new ImportLimitError(`An import may hold at most ${MAX_REQUESTS} requests.`);
    }
    const credentials = new Credentials(this.prefix, vault, collection.environments);
    const cleaned = layout.map((file) => ({
      path: file.path,
      introduces: file.introduces.map((folder) => ({ ...folder, leftovers: hideInLeftovers(folder.leftovers, vault) })),
      requests: file.requests.map((request) =>
        credentials.apply(collection.holdsOnlySamples ? request : hideSecrets(request, vault)),
      ),
    }));
    const general: Leftover[] = cleaned.length === 0 ? [...collection.leftovers] : [];
    const environments = vault.close();
    const entries = environmentEntries(environments, credentials.oauthEntries, general);
    for (const [index, file] of cleaned.entries()) this.addFile(file, index === 0 ? general : []);
    if (cleaned.length === 0)
      for (const { summary } of distinct(general)) notes.push({ message: oneLine(summary), isLeftover: true });

    const used = new Set([
      ...cleaned.flatMap((file) => file.requests.flatMap(variablesUsedBy)),
      ...credentials.oauthEntries.flatMap(({ client }) => Object.values(client.settings).flatMap(variablesIn)),
      ...environments.flatMap(({ variables }) => variables.flatMap(({ value }) => variablesIn(value))),
    ]);
    for (const { keys, value } of entries) if (value !== '') used.delete(keys[0] ?? '');
    return { slug, requestCount: this.requestCount, files, entries, unsetVariables: [...used], notes };
  }

  private addFile(file: RequestFile, general: readonly Leftover[]): void {
    const blocks: string[] = [];
    let line = 1;
    let length = 0;
    const add = (text: string, leftovers: readonly Leftover[]): void => {
      if (text === '') return;
      const lines = text.split('\n');
      let index = -1;
      for (const leftover of leftovers) {
        index = lines.indexOf(leftoverLines({ summary: leftover.summary })[0] ?? '', index + 1);
        this.notes.push({
          message: oneLine(leftover.summary),
          isLeftover: true,
          file: file.path,
          line: line + Math.max(index, 0),
        });
      }
      blocks.push(text);
      line += lines.length + 1;
      this.count(text.length);
      if ((length += text.length) > MAX_FILE_LENGTH) throw tooLarge(file.path, MAX_FILE_LENGTH);
    };
    for (const part of [...file.introduces, { name: '', leftovers: general }]) {
      const { description, leftovers } = this.masked<Pick<Folder, 'description' | 'leftovers'>>(part);
      const listed = distinct(leftovers);
      add(
        [...commentLines(oneLine(part.name)), ...commentLines(description), ...listed.flatMap(leftoverLines)].join(
          '\n',
        ),
        listed,
      );
    }
    for (const request of file.requests) {
      const stored = new Map<string, string | Buffer>();
      const written = writeRequestOrComment(this.masked(request), (content, extension) => {
        const directory = path.posix.dirname(file.path);
        const name = this.sideFiles.take(path.posix.join(directory, 'bodies', slugOf(request.title, 'body')));
        stored.set(`${name}.${extension}`, content);
        this.count(content.length);
        return `./${path.posix.relative(directory, name)}.${extension}`;
      });
      add(written.text, written.leftovers);
      if (!written.runs) continue;
      this.requestCount++;
      for (const [name, content] of stored) this.files.set(name, content);
    }
    this.files.set(file.path, `${blocks.join('\n\n')}\n`);
  }

  private masked<T extends Pick<Folder, 'description' | 'leftovers'>>(item: T): T {
    const mask = (text: string | undefined): string | undefined => text && this.vault.mask(text);
    const leftovers = item.leftovers.map(({ summary, original }) => ({ summary, original: mask(original) }));
    return { ...item, description: mask(item.description), leftovers };
  }

  private count(length: number): void {
    if ((this.totalLength += length) > MAX_TOTAL_LENGTH) throw tooLarge('The imported files', MAX_TOTAL_LENGTH);
  }
}

function tooLarge(subject: string, limit: number): ImportLimitError {
  return new ImportLimitError(`${subject} would be larger than ${formatBytes(limit)}. Export less at a time.`);
}

function variablesUsedBy(request: ImportedRequest): string[] {
  const fields = [...request.query, ...request.headers].filter((field) => !field.disabled);
  const templates = [
    request.url,
    ...fields.flatMap(({ name, value = [] }) => [name, value]),
    ...(request.body ? templatesOf(request.body) : []),
  ];
  const own = new Set(request.variables?.map(({ name }) => variableName(name)));
  return templates.flatMap(variablesIn).filter((name) => !own.has(name));
}
