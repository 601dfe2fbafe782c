import fs from 'node:fs';
import path from 'node:path';
import { cached } from '../cached';
import { FileAccess, isInside } from '../prepare/file-access';
import { readSettings, type SettingReader } from '../prepare/settings';

/** Flags that stand above the settings. */
export interface SettingOverrides {
  readonly proxy?: string;
  readonly caFiles?: readonly string[];
}

/** Finds what surrounds each request file, as the editor would with that project open. */
export class Workspaces {
  private readonly roots = new Map<string, string>();
  private readonly accesses = new Map<string, Promise<FileAccess>>();

  constructor(private readonly overrides: SettingOverrides = {}) {}

  /** Its `workspace` has the root and the settings. Rejects with a FileError if the settings are broken. */
  accessFor(file: string): Promise<FileAccess> {
    const folder = path.dirname(file);
    const root = cached(this.roots, folder, () => rootOf(folder));
    return cached(this.accesses, root, () => this.open(root));
  }

  private async open(root: string): Promise<FileAccess> {
    const file = path.join(root, '.vscode', 'settings.json');
    const accessWith = (read: SettingReader): FileAccess => {
      const own = readSettings(read);
      const { proxy = own.proxy, caFiles = [] } = this.overrides;
      const settings = { ...own, proxy, caFiles: [...own.caFiles, ...caFiles] };
      return new FileAccess({ root, trusted: true, settings, processVariables: process.env });
    };
    const plain = accessWith(() => undefined);
    if (!fs.existsSync(file)) return plain;
    const { settingReaderOf } = await import('./settings-file');
    return accessWith(settingReaderOf(await plain.readText(file), file));
  }
}

function rootOf(start: string): string {
  const home = process.env.HOME ?? process.env.USERPROFILE;
  for (let folder = start; ; folder = path.dirname(folder)) {
    // VS Code keeps its extensions in `~/.vscode`, which marks no project.
    const editorMark = folder === home ? path.join('.vscode', 'settings.json') : '.vscode';
    if ([editorMark, '.git'].some((mark) => fs.existsSync(path.join(folder, mark)))) return folder;
    if (path.dirname(folder) === folder) return isInside(process.cwd(), start) ? process.cwd() : start;
  }
}
