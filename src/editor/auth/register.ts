import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Services } from '../services';

export function registerAuth({ context, sender }: Services): void {
  registerCommand(context, 'clearTokens', async () => {
    await (await sender.session()).clearTokens();
    void vscode.window.showInformationMessage('OAuth tokens cleared.');
  });
  registerCommand(context, 'clearSecrets', async () =>
    (await import('./named-secrets')).chooseSecretsToForget(context),
  );
}
