import fs from 'node:fs/promises';
import path from 'node:path';
import { Readable } from 'node:stream';
import { diskFault } from '../../body/errors';
import { saveAtomically } from '../../transfer/save-file';
import { codeOf, ReqlineError } from '../../errors';
import { PRIVATE_FILES, PUBLIC_FILE, SHARED } from '../../prepare/environment/entries';
import { ImportWriteError } from '../errors';
import { EnvironmentFile } from './environment-file';
import type { EnvironmentEntry } from './environments';
import type { Note, Plan } from './plan';

const [PRIVATE_FILE = ''] = PRIVATE_FILES;
const LISTED_VARIABLES = 20;

export interface WrittenImport {
  /** Absolute, like the paths in the notes. */
  readonly created: readonly string[];
  /** Files that were there, and had text added. */
  readonly extended: readonly string[];
  readonly environments: readonly string[];
  readonly notes: readonly Note[];
}

/** Nothing in the folder is replaced. If a write fails, the new files are removed again. */
export async function writePlan(plan: Plan, outFolder: string): Promise<WrittenImport> {
  const writer = new FolderWriter(plan, outFolder);
  try {
    return await writer.write();
  } catch (cause) {
    await writer.undo();
    if (cause instanceof ReqlineError) throw cause;
    throw new ImportWriteError(`Could not write to ${outFolder}: ${diskFault(cause)}.`, { cause });
  }
}

class FolderWriter {
  private readonly created: string[] = [];
  private readonly extended: string[] = [];
  private readonly notes: Note[] = [];
  private readonly createdFolders: string[] = [];

  constructor(
    private readonly plan: Plan,
    private folder: string,
  ) {}

  async write(): Promise<WrittenImport> {
    const { plan, created, extended } = this;
    await this.makeFolder(this.folder);
    const outer = await this.openEnvironmentFiles();
    if (plan.files.size > 0 && !(await this.fits(outer))) await this.moveToOwnFolder();
    const files = await this.openEnvironmentFiles();
    const entries = this.withoutConflicts(files);
    for (const [name, content] of plan.files) await this.create(path.join(this.folder, name), content);
    const added = entries.filter((entry) => files.every((file) => file.compare(entry) === 'absent'));
    const secrets = added.filter((entry) => entry.isPrivate);
    if (secrets.length > 0) await this.ignorePrivateFile();
    await this.addEntries(files[1], secrets, 0o600);
    await this.addEntries(
      files[0],
      added.filter((entry) => !entry.isPrivate),
    );
    this.noteUnset([...outer, ...files]);
    const located = plan.notes.map((note) => ({ ...note, file: note.file && path.join(this.folder, note.file) }));
    const environments = [...new Set(entries.map((entry) => entry.environment))].filter((name) => name !== SHARED);
    return { created, extended, environments, notes: [...this.notes, ...located] };
  }

  async undo(): Promise<void> {
    const ignore = (): void => {};
    for (const file of this.created) await fs.rm(file, { force: true }).catch(ignore);
    for (const folder of this.createdFolders.reverse()) await fs.rmdir(folder).catch(ignore);
  }

  private openEnvironmentFiles(): Promise<[EnvironmentFile, EnvironmentFile]> {
    const open = (name: string): Promise<EnvironmentFile> => EnvironmentFile.open(path.join(this.folder, name));
    return Promise.all([open(PUBLIC_FILE), open(PRIVATE_FILE)]);
  }

  /** Requests must not end up with another collection's `baseUrl`, or in a folder that may be a link. */
  private async fits(files: readonly EnvironmentFile[]): Promise<boolean> {
    const taken = new Set((await fs.readdir(this.folder)).map((name) => name.normalize('NFC').toLowerCase()));
    if ([...this.plan.files.keys()].some((name) => taken.has(name.split('/', 1)[0] ?? ''))) return false;
    return this.plan.entries.every((entry) =>
      files.every((file) => !file.isBroken && file.compare(entry) !== 'different'),
    );
  }

  private async moveToOwnFolder(): Promise<void> {
    for (let count = 1; ; count++) {
      const folder = path.join(this.folder, count === 1 ? this.plan.slug : `${this.plan.slug}-${count}`);
      try {
        await fs.mkdir(folder);
      } catch (error) {
        if (codeOf(error) === 'EEXIST') continue;
        throw error;
      }
      this.createdFolders.push((this.folder = folder));
      this.notes.push({
        message: `A file or variable of the same name is already there, so the import has its own folder, ${path.basename(folder)}.`,
      });
      return;
    }
  }

  /** An environment that disagrees with one of its name gets another name; `$shared` cannot, so its values yield. */
  private withoutConflicts(files: readonly EnvironmentFile[]): EnvironmentEntry[] {
    const { entries } = this.plan;
    const broken = entries.length > 0 ? files.find((file) => file.isBroken) : undefined;
    if (broken)
      throw new ImportWriteError(
        `Nothing can be added to ${broken.path}: it is not a plain file of valid JSON in UTF-8.`,
      );
    const conflicts = (entry: EnvironmentEntry): boolean => files.some((file) => file.compare(entry) === 'different');
    return [...new Set(entries.map((entry) => entry.environment))].flatMap((name) => {
      let own = entries.filter((entry) => entry.environment === name);
      if (name === SHARED) {
        for (const { keys } of own.filter(conflicts))
          this.notes.push({ message: `${SHARED} already has another value for "${keys.at(-1)}", which is kept.` });
        return own.filter((entry) => !conflicts(entry));
      }
      let count = 1;
      while (own.some(conflicts)) {
        const environment = `${name}-${++count}`;
        own = own.map((entry) => ({ ...entry, environment }));
      }
      if (count > 1)
        this.notes.push({
          message: `The environment "${name}" already has other values, so this one is named "${name}-${count}".`,
        });
      return own;
    });
  }

  private async addEntries(file: EnvironmentFile, entries: readonly EnvironmentEntry[], mode?: number): Promise<void> {
    if (entries.length === 0) return;
    const text = file.with(entries);
    if (file.text === undefined) return this.create(file.path, text, mode);
    await saveAtomically({ path: file.path, isFolder: false, overwrite: true }, Readable.from([Buffer.from(text)]));
    this.extended.push(file.path);
  }

  private async ignorePrivateFile(): Promise<void> {
    const file = path.join(this.folder, '.gitignore');
    const stats = await fs.lstat(file).catch(() => undefined);
    if (!stats) return this.create(file, `${PRIVATE_FILE}\n`);
    const text = stats.isFile() ? await fs.readFile(file, 'utf8') : undefined;
    if (text === undefined || text.includes('\0')) {
      this.notes.push({ message: `${PRIVATE_FILE} holds secrets. Keep it out of version control.` });
    } else if (!text.split('\n').some((line) => line.trim() === PRIVATE_FILE)) {
      await fs.appendFile(file, `${/(^|\n)$/.test(text) ? '' : '\n'}${PRIVATE_FILE}\n`);
      this.extended.push(file);
    }
  }

  private noteUnset(files: readonly EnvironmentFile[]): void {
    const note = (names: readonly string[], finding: string): void => {
      const more = names.length > LISTED_VARIABLES ? ` and ${names.length - LISTED_VARIABLES} more` : '';
      if (names.length > 0)
        this.notes.push({ message: `${finding}: ${names.slice(0, LISTED_VARIABLES).join(', ')}${more}.` });
    };
    const { unsetVariables } = this.plan;
    const isSet = (name: string): boolean => files.some((file) => file.sets(name));
    note(
      unsetVariables.filter((name) => !isSet(name)),
      'These variables still need a value, or their environment imported',
    );
    note(unsetVariables.filter(isSet), 'These variables take the values that the environment files already have');
  }

  private async makeFolder(folder: string): Promise<void> {
    const first = await fs.mkdir(folder, { recursive: true });
    if (first === undefined) return;
    const made: string[] = [];
    for (let at = folder; at.length >= first.length && at !== path.dirname(at); at = path.dirname(at)) made.unshift(at);
    this.createdFolders.push(...made);
  }

  private async create(file: string, content: string | Buffer, mode?: number): Promise<void> {
    await this.makeFolder(path.dirname(file));
    const handle = await fs.open(file, 'wx', mode);
    this.created.push(file);
    await handle.writeFile(content).finally(() => handle.close());
  }
}
