import * as vscode from 'vscode';
import { describeProgress } from '../../units';
import { registerCommand } from '../commands';
import type { Services } from '../services';

/** Most requests are over sooner, and should not make the status bar flicker. */
const QUIET_MS = 1000;

/** What is in flight, in the status bar, where it shows even with the panel closed. A click lists it. */
export function registerInFlightStatus(services: Services): void {
  const { context, sender } = services;
  let item: vscode.StatusBarItem | undefined;
  let timer: NodeJS.Timeout | undefined;
  const update = (): void => {
    const { inFlight } = sender;
    const progress = inFlight.find((state) => state.progress && !state.isLive)?.progress;
    const wait = (inFlight[0]?.attempt.startedAt ?? Infinity) + QUIET_MS - Date.now();
    clearTimeout(timer);
    if (!progress && wait > 0) {
      if (inFlight.length > 0) timer = setTimeout(update, wait);
      item?.dispose();
      item = undefined;
      return;
    }
    const count = inFlight.filter(({ attempt }) => !attempt.isPrerequisite).length || inFlight.length;
    const parts = [
      progress && `$(arrow-${progress.direction === 'upload' ? 'up' : 'down'}) ${describeProgress(progress)}`,
      (!progress || count > 1) && `$(loading~spin) ${count} in flight`,
    ];
    item ??= vscode.window.createStatusBarItem('reqline.progress', vscode.StatusBarAlignment.Left);
    item.name = 'Reqline requests in flight';
    item.text = parts.filter(Boolean).join('  ');
    item.tooltip = 'Reqline: Show requests in flight';
    item.command = 'reqline.showInFlight';
    item.show();
  };
  context.subscriptions.push(sender.onExchange(update), { dispose: () => clearTimeout(timer) });
  registerCommand(context, 'showInFlight', async () => (await import('./in-flight-list')).listInFlight(services));
}
