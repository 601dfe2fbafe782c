import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { codeOf, messageOf } from '../errors';
import { formatBytes } from '../units';
import { decodeFile } from './decode';
import { FileError, LimitError, UntrustedError } from './errors';
import { LARGEST_TEXT_FILE } from './limits';
import type { Workspace } from './workspace';

// Loading `fs.promises` would add a twentieth to the command's start-up.
const readFile = promisify(fs.readFile);
const stat = promisify(fs.stat);

export interface FoundFile {
  readonly file: string;
  readonly size: number;
}

export type UnsavedText = (file: string) => string | undefined;

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** A path as people write one: perhaps in quotes, with either kind of slash. */
export function portablePath(written: string): string {
  return written.replace(/^(["'])(.*)\1$/, '$2').replaceAll('\\', '/');
}

/** Finds and reads the files that a request file names, within what the workspace's trust allows. */
export class FileAccess {
  constructor(
    readonly workspace: Workspace,
    private readonly unsavedText: UnsavedText = () => undefined,
  ) {}

  /** The folder that a file's relative paths start in. A document that was never saved has the workspace's. */
  folderOf(file: string): string | undefined {
    return path.isAbsolute(file) ? path.dirname(file) : this.workspace.root;
  }

  /** Looks in the folder of `from`, then in the workspace root. Throws a FileError that says where it looked. */
  async find(written: string, from: string): Promise<FoundFile> {
    const portable = portablePath(written);
    const folders = path.isAbsolute(portable)
      ? [path.sep]
      : [...new Set([this.folderOf(from), this.workspace.root])].filter((folder) => folder !== undefined);
    // macOS writes an accent as two characters where other systems write one.
    const spellings = new Set([written, portable, portable.normalize('NFC'), portable.normalize('NFD')]);
    for (const folder of folders) {
      for (const spelling of spellings) {
        const file = path.resolve(folder, spelling);
        const stats = await this.stat(file);
        if (stats?.isFile()) return { file, size: stats.size };
        if (stats) throw new FileError(`${written} is ${stats.isDirectory() ? 'a folder, ' : ''}not a regular file.`);
      }
    }
    if (folders.length === 0)
      throw new FileError(`${written} cannot be found until this document is saved in a folder.`);
    throw new FileError(
      `The file ${written} does not exist${path.isAbsolute(portable) ? '' : ` in ${folders.join(' or ')}`}.`,
    );
  }

  /** False also in a folder that may not be entered, as those above a project often are. */
  async exists(file: string): Promise<boolean> {
    try {
      return (await this.stat(file))?.isFile() ?? false;
    } catch (error) {
      if (error instanceof FileError) return false;
      throw error;
    }
  }

  /** The editor's text where the file has unsaved changes, else the file's. */
  async readText(file: string): Promise<string> {
    return this.unsavedText(file) ?? decodeFile(await this.readBytes(file), file);
  }

  async readBytes(file: string): Promise<Buffer> {
    const stats = await this.stat(file);
    if (!stats) throw new FileError(`The file ${file} does not exist.`);
    if (stats.size > LARGEST_TEXT_FILE) {
      throw new LimitError(
        `${path.basename(file)} has ${formatBytes(stats.size)}, over the limit of ${formatBytes(LARGEST_TEXT_FILE)} for a file that is read as text.`,
      );
    }
    try {
      return await readFile(file);
    } catch (error) {
      throw unreadable(file, error);
    }
  }

  private async stat(file: string): Promise<fs.Stats | undefined> {
    try {
      if (!this.workspace.trusted) await this.requireInsideWorkspace(file);
      return await stat(file);
    } catch (error) {
      if (error instanceof UntrustedError) throw error;
      if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
      throw unreadable(file, error);
    }
  }

  /** By name first, so that not even the existence of a file outside is told; then with links followed. */
  private async requireInsideWorkspace(file: string): Promise<void> {
    const { root } = this.workspace;
    const refusal = (): Error => new UntrustedError(`read ${file}, which is outside it`);
    if (root === undefined || !isInside(root, file)) throw refusal();
    const real = await fs.promises.realpath(file);
    if (!isInside(await fs.promises.realpath(root), real)) throw refusal();
    if (/^\.env(?:\.|$)/i.test(path.basename(real))) throw new UntrustedError('read .env files');
  }
}

function unreadable(file: string, cause: unknown): FileError {
  const reasons: Record<string, string> = {
    EACCES: 'permission is denied',
    EPERM: 'permission is denied',
    EISDIR: 'it is a folder',
  };
  return new FileError(`${file} cannot be read: ${reasons[codeOf(cause) ?? ''] ?? messageOf(cause)}.`, { cause });
}
