import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Services } from '../services';
import { registerTree } from '../trees';
import type { EntryHolder, FlightHolder } from './entry-holder';
import type { WorkspaceHistory } from './history';

export function registerHistory(services: Services): void {
  const { context, records, responses, sender } = services;
  let loading: Promise<WorkspaceHistory> | undefined;
  const load = (): Promise<WorkspaceHistory> =>
    (loading ??= Promise.all([import('./history'), records.load()]).then(
      ([{ WorkspaceHistory }, stored]) => new WorkspaceHistory(services, stored),
    ));
  const { refresh } = registerTree(context, 'reqline.history', async () => {
    const entries = await (await records.load()).list();
    return (await import('./view')).historyNodes(sender.inFlight, entries);
  });

  context.subscriptions.push(
    sender.onEvent(({ type }) => type !== 'progress' && refresh()),
    records.onDidChange(refresh),
    // Another window may have sent something.
    vscode.window.onDidChangeWindowState(({ focused }) => focused && refresh()),
  );
  const onEntry = (name: string, action: 'show' | 'sendAgain' | 'save' | 'compare' | 'delete'): void =>
    registerCommand(context, name, async ({ entry }: EntryHolder) => (await load())[action](entry));
  onEntry('openHistoryEntry', 'show');
  onEntry('resendHistoryEntry', 'sendAgain');
  onEntry('saveHistoryEntry', 'save');
  onEntry('compareHistoryEntry', 'compare');
  onEntry('deleteHistoryEntry', 'delete');
  registerCommand(context, 'showFlight', async ({ state }: FlightHolder) => {
    // The row outlives its flight by a moment, and a body that nobody held is gone by then.
    if (state.result) await (await load()).showRecorded(state.attempt);
    else await responses.show(state);
  });
  registerCommand(context, 'cancelFlight', ({ state }: FlightHolder) => sender.cancel(state.attempt));
  registerCommand(context, 'showHistory', async () => (await load()).pick());
  registerCommand(context, 'clearHistory', async () => (await load()).clear());
  registerCommand(context, 'compareResponse', async () => (await load()).compareShown());
}
