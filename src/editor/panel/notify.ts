import * as vscode from 'vscode';
import { CancelledError, messageOf } from '../../errors';

const CONFIRMATION_MS = 3000;

/** A notification turns `[text](target)` into a link, which could run a command. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

export function showFailure(error: unknown): void {
  if (!(error instanceof CancelledError)) void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
}

export function confirmBriefly(text: string): void {
  vscode.window.setStatusBarMessage(`$(check) ${text.replaceAll('$(', '\\$(')}`, CONFIRMATION_MS);
}
