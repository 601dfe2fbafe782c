import * as vscode from 'vscode';
import type { Attempt } from '../run/events';
import { describeProgress } from '../units';
import type { Services } from './services';

/** A long transfer in the status bar, where it shows even with the panel closed. A click cancels it. */
export function registerProgressStatus({ context, documents, sender }: Services): void {
  let item: vscode.StatusBarItem | undefined;
  let shown: Attempt | undefined;
  const listener = sender.onEvent((event) => {
    const { attempt } = event;
    if (event.type === 'finish' && attempt === shown) {
      item?.dispose();
      item = shown = undefined;
    } else if (event.type === 'progress' && (shown ??= attempt) === attempt) {
      const { file, key } = attempt.source;
      item ??= vscode.window.createStatusBarItem('reqline.progress', vscode.StatusBarAlignment.Left);
      item.name = 'Reqline transfer';
      item.text = `$(arrow-${event.progress.direction === 'upload' ? 'up' : 'down'}) ${describeProgress(event.progress)}`;
      item.tooltip = 'Cancel this request';
      item.command = { title: 'Cancel', command: 'reqline.cancel', arguments: [{ uri: documents.uriOf(file), key }] };
      item.show();
    }
  });
  context.subscriptions.push(listener);
}
