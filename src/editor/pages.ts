import * as vscode from 'vscode';
import { registerCommand } from './commands';
import type { Services } from './services';
import type { ShowPage } from './show-page';
import { nextColumn } from './columns';

const SCHEME = 'reqline-page';

/** The commands whose result is a read-only page. */
export function registerPages(services: Services): void {
  const { context } = services;
  const texts = new Map<string, string>();
  const changes = new vscode.EventEmitter<vscode.Uri>();
  context.subscriptions.push(
    changes,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: (uri) => texts.get(uri.path) ?? '',
    }),
  );
  const update = (name: string, text: string): vscode.Uri => {
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${name}` });
    texts.set(uri.path, text);
    changes.fire(uri);
    return uri;
  };
  const show: ShowPage = async (name, text) => {
    await vscode.window.showTextDocument(update(name, text), {
      viewColumn: nextColumn(),
      preserveFocus: true,
      preview: false,
    });
  };

  registerCommand(context, 'previewRequest', async (argument?: unknown) =>
    (await import('./preview')).showPreview(services, show, argument),
  );
  registerCommand(context, 'showCookies', async () => (await import('./cookies')).showCookies(services, show));
  registerCommand(context, 'clearCookies', async () => (await import('./cookies')).clearCookies(services, update));
}
