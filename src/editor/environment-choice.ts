import path from 'node:path';
import * as vscode from 'vscode';
import type { RunTarget } from '../run/options';
import { showFailure } from './commands';
import { EnvironmentStore } from './environment-store';
import type { Documents } from './documents';
import type { EnvironmentChoice } from './services';

/** The one place of a window without folders. In a multi-root window, what the files outside them start with. */
const WINDOW = '';
const ENVIRONMENT_FILE = /^(?:http-client\.(?:private\.)?env\.json(?:\.user)?|\.env(?:\..+)?)$/;

export class WorkspaceEnvironments implements EnvironmentChoice {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly store: EnvironmentStore;

  constructor(
    context: vscode.ExtensionContext,
    private readonly documents: Documents,
  ) {
    this.store = new EnvironmentStore(context.workspaceState);
    const { workspace } = vscode;
    const fire = (): void => this.changes.fire();
    const watcher = workspace.createFileSystemWatcher('**/{http-client.*,.env,.env.*}');
    context.subscriptions.push(
      this.changes,
      watcher,
      watcher.onDidCreate(fire),
      watcher.onDidChange(fire),
      watcher.onDidDelete(fire),
      workspace.onDidChangeTextDocument(
        ({ document }) => ENVIRONMENT_FILE.test(path.basename(document.fileName)) && fire(),
      ),
      workspace.onDidChangeConfiguration(
        (event) => ['reqline', 'rest-client'].some((section) => event.affectsConfiguration(section)) && fire(),
      ),
      workspace.onDidChangeWorkspaceFolders(fire),
      workspace.onDidGrantWorkspaceTrust(fire),
    );
    if (this.store.inherited !== undefined) this.carryOver(this.store.inherited).catch(showFailure);
  }

  of(file: string | undefined): string | undefined {
    return this.store.of(this.placesOf(file));
  }

  async select(name: string | undefined, file?: string): Promise<void> {
    await this.store.choose(file === undefined ? folderPlaces() : this.placesOf(file).slice(0, 1), name);
    this.changes.fire();
  }

  reachOf(file: string | undefined): string | undefined {
    const [place] = this.placesOf(file);
    const folders = vscode.workspace.workspaceFolders ?? [];
    const folder = folders.find(({ uri }) => uri.toString() === place);
    if (folder) return folders.length > 1 ? `the folder ${folder.name}` : undefined;
    return place ? `the files in ${vscode.Uri.parse(place).fsPath}` : undefined;
  }

  split(targets: readonly RunTarget[]): { environment: string | undefined; targets: RunTarget[] }[] {
    const parts: { environment: string | undefined; targets: RunTarget[] }[] = [];
    for (const target of targets) {
      const environment = this.of(target.startedIn ?? target.file);
      const last = parts.at(-1);
      if (last && last.environment === environment) last.targets.push(target);
      else parts.push({ environment, targets: [target] });
    }
    return parts;
  }

  async names(file?: string): Promise<string[]> {
    const { environmentSets, namesIn } = await import('./environment-sets');
    return namesIn(await environmentSets(this.documents, file));
  }

  /** The one choice of 0.1.0 goes to each folder, but for one whose own environments all have other names. */
  private async carryOver(name: string): Promise<void> {
    const folders = vscode.workspace.workspaceFolders ?? [];
    const { folderSets, namesIn } = await import('./environment-sets');
    const heirs = [WINDOW];
    for (const folder of folders) {
      const names = folders.length > 1 ? namesIn(await folderSets(this.documents, folder)) : [];
      if (names.length === 0 || names.includes(name)) heirs.push(folder.uri.toString());
    }
    await this.store.carryOver(heirs);
    this.changes.fire();
  }

  /** Where the choice for a file is kept, then the place that it follows until it has one. */
  private placesOf(file: string | undefined): string[] {
    const folders = folderPlaces();
    const uri = file === undefined ? undefined : this.documents.uriOf(file);
    // An untitled document reads the environment files of the first folder.
    if (uri?.scheme !== 'file' || folders[0] === WINDOW) return folders.slice(0, 1);
    const folder = vscode.workspace.getWorkspaceFolder(uri);
    if (folder) return [folder.uri.toString()];
    return [vscode.Uri.joinPath(uri, '..').toString(), ...(folders.length === 1 ? folders : [WINDOW])];
  }
}

function folderPlaces(): string[] {
  const places = vscode.workspace.workspaceFolders?.map(({ uri }) => uri.toString()) ?? [];
  return places.length > 0 ? places : [WINDOW];
}
