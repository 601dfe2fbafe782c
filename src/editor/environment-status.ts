import * as vscode from 'vscode';
import { registerCommand } from './commands';
import { holdsRequests } from './documents';
import { plainText } from './plain-text';
import type { Services } from './services';

/** The chosen environment in the status bar, and the command that changes it. */
export function registerEnvironmentStatus(services: Services): void {
  const { context, documents, environments } = services;
  const item = vscode.window.createStatusBarItem('reqline.environment', vscode.StatusBarAlignment.Right, 100);
  item.name = 'Reqline environment';
  item.command = 'reqline.selectEnvironment';

  let hadFences = false;
  let shownFile: string | undefined;
  const activeFile = (): string | undefined => {
    const document = vscode.window.activeTextEditor?.document;
    const isRequestFile =
      document &&
      holdsRequests(document) &&
      (document.languageId === 'http' || documents.parse(document).requests.length > 0);
    return isRequestFile ? documents.fileOf(document.uri) : undefined;
  };
  const update = (): void => {
    const editor = vscode.window.activeTextEditor;
    const file = activeFile();
    const hasRequests = file !== undefined;
    // With the response panel in focus there is no active text editor, and the item stays as it was.
    if (editor || vscode.window.visibleTextEditors.length === 0) shownFile = file;
    const reach = environments.reachOf(shownFile);
    item.tooltip = plainText(`Reqline: Select environment${reach ? ` for ${reach}` : ''}`);
    item.text = `$(server-environment) ${plainText(environments.of(shownFile) ?? 'No environment')}`;
    if (shownFile === undefined) item.hide();
    else item.show();
    const hasFences = hasRequests && editor?.document.languageId === 'markdown';
    if (hasFences !== hadFences)
      void vscode.commands.executeCommand('setContext', 'reqline.hasFencedRequests', (hadFences = hasFences));
  };

  context.subscriptions.push(
    item,
    environments.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.workspace.onDidChangeTextDocument(({ document }) => document.languageId === 'markdown' && update()),
  );
  update();
  registerCommand(context, 'selectEnvironment', async (uri?: unknown) => {
    const { pickEnvironment } = await import('./environment-picker');
    await pickEnvironment(services, uri instanceof vscode.Uri ? documents.fileOf(uri) : (activeFile() ?? shownFile));
  });
}
