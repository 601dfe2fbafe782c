import * as vscode from 'vscode';
import type { Services } from '../services';

export function registerAuth(services: Services): void {
  services.context.subscriptions.push(
    vscode.commands.registerCommand('reqline.clearTokens', async () => {
      await (await services.sender.session()).clearTokens();
      void vscode.window.showInformationMessage(
        'OAuth tokens cleared. The next request that needs one signs in again.',
      );
    }),
    vscode.commands.registerCommand('reqline.clearSecrets', async () => {
      const { chooseSecretsToForget } = await import('./named-secrets');
      await chooseSecretsToForget(services.context);
    }),
  );
}
