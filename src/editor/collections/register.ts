import * as vscode from 'vscode';
import { isRequestRef } from '../anchors';
import { registerCommand } from '../commands';
import type { EntryHolder } from '../history/entry-holder';
import type { Services } from '../services';
import { registerTree } from '../trees';
import type { EnvironmentItem } from './environments-view';
import type { RequestItem, RequestsView } from './requests-view';

export function registerCollections(services: Services): void {
  const { context, environments, records, sender } = services;
  let loading: Promise<RequestsView> | undefined;
  const requests = (): Promise<RequestsView> =>
    (loading ??= import('./requests-view').then(({ RequestsView }) => new RequestsView(services, tree.refresh)));
  const tree = registerTree(context, 'reqline.requests', async () => (await requests()).roots());
  const environmentTree = registerTree(context, 'reqline.environments', async () =>
    (await import('./environments-view')).environmentNodes(services),
  );
  context.subscriptions.push(environments.onDidChange(environmentTree.refresh));
  const run = (name: string, argument?: unknown): Thenable<unknown> =>
    vscode.commands.executeCommand(`reqline.${name}`, argument);

  registerCommand(context, 'revealLine', async (uri: vscode.Uri, line: number) =>
    (await import('../columns')).showRequestLine(uri, line),
  );
  registerCommand(context, 'openTreeItem', async (item: RequestItem) => (await requests()).open(item));
  registerCommand(context, 'editTreeItem', async (item: RequestItem) => (await requests()).edit(item));
  registerCommand(context, 'sendTreeItem', (item: RequestItem) => run('send', item));
  registerCommand(context, 'runTreeItem', async ({ resourceUri }: Required<vscode.TreeItem>) => {
    if (!sender.isDoubleClick(resourceUri.toString()))
      await (await import('../run-many')).runPaths(services, [resourceUri]);
  });
  registerCommand(context, 'revealTreeItem', ({ resourceUri }: vscode.TreeItem) =>
    vscode.commands.executeCommand('revealInExplorer', resourceUri),
  );
  registerCommand(context, 'onFocusedRow', async (name: string) => {
    // The arrow keys move the focus, but an extension is told only of the selection.
    await vscode.commands.executeCommand('list.selectAndPreserveFocus');
    const [row] = tree.view.selection;
    if (name === 'selectEnvironment') await run(name, isRequestRef(row) ? row.uri : row?.resourceUri);
    else if (isRequestRef(row)) await run(name, row);
    else if (name === 'cancel') await run(name);
    else if (name === 'send' && row?.resourceUri) await run('runTreeItem', row);
  });
  registerCommand(context, 'useEnvironment', ({ name, folder }: EnvironmentItem) => environments.select(name, folder));
  registerCommand(context, 'newRequestFile', async () => (await import('./new-file')).newRequestFile());
  registerCommand(context, 'saveToCollection', async (subject?: Partial<EntryHolder>) => {
    const source = subject?.entry && (await (await records.load()).open(subject.entry)).result.attempt.source;
    await (await import('./save-request')).saveToCollection(services, source);
  });
}
