import type * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { EntryHolder } from '../history/entry-holder';
import type { HistoryAccess } from '../history/register';
import type { Services } from '../services';
import { registerTree } from '../trees';
import type { RequestItem, RequestsView } from './requests-view';

export function registerCollections(services: Services, history: HistoryAccess): void {
  const { context, environments } = services;
  let loading: Promise<RequestsView> | undefined;
  const requests = (): Promise<RequestsView> =>
    (loading ??= import('./requests-view').then(({ RequestsView }) => new RequestsView(services, refreshRequests)));
  const refreshRequests = registerTree(context, 'reqline.requests', async () => (await requests()).roots());
  const refreshEnvironments = registerTree(context, 'reqline.environments', async () =>
    (await import('./environments-view')).environmentNodes(services),
  );
  context.subscriptions.push(environments.onDidChange(refreshEnvironments));

  registerCommand(context, 'sendTreeItem', async (item: RequestItem) => (await requests()).send(item));
  registerCommand(context, 'runTreeItem', async ({ resourceUri }: Required<vscode.TreeItem>) =>
    (await import('../run-many')).runPaths(services, [resourceUri]),
  );
  registerCommand(context, 'useEnvironment', ({ name }: { name: string | undefined }) => environments.select(name));
  registerCommand(context, 'newRequestFile', async () => (await import('./new-file')).newRequestFile());
  registerCommand(context, 'saveToCollection', async (subject?: Partial<EntryHolder>) => {
    const source = subject?.entry && (await (await history.load()).open(subject.entry)).result.attempt.source;
    await (await import('./save-request')).saveToCollection(services, source);
  });
}
