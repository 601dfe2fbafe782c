import * as vscode from 'vscode';
import { showFailure } from '../commands';
import { describeFlight } from '../history/view';
import type { ExchangeState } from '../panel/exchange-state';
import type { Services } from '../services';

interface Row extends vscode.QuickPickItem {
  /** Absent for "Cancel all". */
  readonly state?: ExchangeState;
}

const CANCEL: vscode.QuickInputButton = { iconPath: new vscode.ThemeIcon('debug-stop'), tooltip: 'Cancel request' };

/** Choosing a request shows it; only its button, or the last row, cancels. */
export function listInFlight({ sender, responses }: Services): void {
  if (sender.inFlight.length === 0) return void vscode.window.showInformationMessage('No request is in flight.');
  const list = vscode.window.createQuickPick<Row>();
  let hasEmptied = false;
  const fill = (): void => {
    const active = list.activeItems[0]?.state;
    const rows: Row[] = sender.inFlight.map((state) => ({ ...describeFlight(state), state, buttons: [CANCEL] }));
    if ((hasEmptied = rows.length === 0)) return list.hide();
    list.items = [...rows, { label: '$(debug-stop) Cancel all' }];
    list.activeItems = rows
      .filter(({ state }) => state === active)
      .concat(rows)
      .slice(0, 1);
  };
  const listener = sender.onExchange(({ type }) => type !== 'progress' && !hasEmptied && fill());
  list.placeholder = 'Show a request that is in flight';
  list.matchOnDetail = true;
  list.onDidTriggerItemButton(({ item }) => item.state && sender.cancel(item.state.attempt));
  list.onDidAccept(() => {
    const [row] = list.selectedItems;
    if (!row) return;
    list.hide();
    if (row.state) responses.show(row.state).catch(showFailure);
    else for (const { attempt } of sender.inFlight) sender.cancel(attempt);
  });
  list.onDidHide(() => {
    listener.dispose();
    list.dispose();
  });
  fill();
  list.show();
}
