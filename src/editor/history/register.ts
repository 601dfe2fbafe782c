import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Services } from '../services';
import { registerTree } from '../trees';
import type { EntryHolder } from './entry-holder';
import type { WorkspaceHistory } from './history';

export interface HistoryAccess {
  load(): Promise<WorkspaceHistory>;
  /** Resolves when every finished send is on disk. */
  settled(): Promise<void>;
}

export function registerHistory(services: Services): HistoryAccess {
  const { context, sender } = services;
  let loading: Promise<WorkspaceHistory> | undefined;
  const refresh = registerTree(context, 'reqline.history', async () =>
    (await import('./view')).historyNodes(await (await load()).list()),
  );
  const load = (): Promise<WorkspaceHistory> =>
    (loading ??= import('./history').then(({ WorkspaceHistory }) => new WorkspaceHistory(services, refresh)));

  context.subscriptions.push(
    sender.onEvent((event) => {
      if (event.type !== 'finish') return;
      const release = event.result.response?.body.hold();
      void load()
        .then((history) => history.recorder.record(event.result))
        .finally(release);
    }),
    // Another window may have sent something.
    vscode.window.onDidChangeWindowState(({ focused }) => focused && refresh()),
  );
  const onEntry = (name: string, action: 'show' | 'sendAgain' | 'save' | 'compare'): void =>
    registerCommand(context, name, async ({ entry }: EntryHolder) => (await load())[action](entry));
  onEntry('openHistoryEntry', 'show');
  onEntry('resendHistoryEntry', 'sendAgain');
  onEntry('saveHistoryEntry', 'save');
  onEntry('compareHistoryEntry', 'compare');
  registerCommand(context, 'showHistory', async () => (await load()).pick());
  registerCommand(context, 'clearHistory', async () => (await load()).clear());
  registerCommand(context, 'compareResponse', async () => (await load()).compareShown());
  return { load, settled: async () => (await loading)?.recorder.settled() };
}
