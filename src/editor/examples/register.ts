import path from 'node:path';
import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Services } from '../services';
import type { Examples } from './examples';

export function registerExamples(services: Services): void {
  const { context } = services;
  const home = path.join(context.globalStorageUri.fsPath, 'demo');
  let loading: Promise<Examples> | undefined;
  const load = (): Promise<Examples> =>
    (loading ??= import('./examples').then(({ Examples }) => new Examples(services, home)));
  // An example that is still open after a restart needs its API again.
  const resume = ({ uri }: vscode.TextDocument): void => {
    if (uri.fsPath.startsWith(home + path.sep)) void load().then((examples) => examples.resume(uri.fsPath));
  };

  registerCommand(context, 'tryExamples', async () => (await load()).open());
  context.subscriptions.push(vscode.workspace.onDidOpenTextDocument(resume));
  vscode.workspace.textDocuments.forEach(resume);
}
