import * as vscode from 'vscode';
import { CancelledError, messageOf } from '../errors';
import { messageText } from './plain-text';

export function showFailure(error: unknown): void {
  if (!(error instanceof CancelledError)) void vscode.window.showErrorMessage(messageText(messageOf(error)));
}

/** Registers `reqline.<name>`. What it throws is shown as a plain message. */
export function registerCommand<Args extends unknown[]>(
  context: vscode.ExtensionContext,
  name: string,
  run: (...args: Args) => unknown,
): void {
  const command = vscode.commands.registerCommand(`reqline.${name}`, async (...args: Args) => {
    try {
      await run(...args);
    } catch (error) {
      showFailure(error);
    }
  });
  context.subscriptions.push(command);
}
