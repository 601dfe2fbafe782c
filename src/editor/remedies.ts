import * as vscode from 'vscode';
import type { Remedy } from '../errors';
import type { Attempt } from '../run/events';
import { pickEnvironment } from './environment-picker';
import type { Services } from './services';

export async function applyRemedy(
  remedy: Remedy,
  { source, environment }: Attempt,
  services: Pick<Services, 'documents' | 'environments' | 'sender'>,
): Promise<void> {
  const { sender } = services;
  switch (remedy.kind) {
    case 'trustCertificate': {
      const configuration = vscode.workspace.getConfiguration('reqline');
      const trusted = { ...configuration.get<object>('trustedCertificates'), [remedy.host]: remedy.fingerprint };
      await configuration.update('trustedCertificates', trusted, vscode.ConfigurationTarget.Global);
      return sender.sendAgain(source, { environment: { name: environment } });
    }
    case 'sendAgain':
      return sender.sendAgain(source, { environment: { name: environment } });
    case 'selectEnvironment':
      if (await pickEnvironment(services, source.startedIn ?? source.file)) await sender.sendAgain(source);
      return;
    case 'trustWorkspace':
      return vscode.commands.executeCommand('workbench.trust.manage');
    case 'openSetting':
      return vscode.commands.executeCommand('workbench.action.openSettings', remedy.setting);
  }
}
