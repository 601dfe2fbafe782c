import path from 'node:path';
import * as vscode from 'vscode';
import type { Documents, EnvironmentChoice } from './services';

const STORAGE_KEY = 'environment.v1';
const ENVIRONMENT_FILE = /^(?:http-client\.(?:private\.)?env\.json(?:\.user)?|\.env(?:\..+)?)$/;

export class WorkspaceEnvironments implements EnvironmentChoice {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly documents: Documents,
  ) {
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
  }

  get current(): string | undefined {
    return this.context.workspaceState.get<string>(STORAGE_KEY);
  }

  async select(name: string | undefined): Promise<void> {
    await this.context.workspaceState.update(STORAGE_KEY, name);
    this.changes.fire();
  }

  async names(file?: string): Promise<string[]> {
    return (await import('./environment-picker')).environmentNames(this.documents, file);
  }
}
