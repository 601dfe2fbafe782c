import * as vscode from 'vscode';
import { nextColumn } from './columns';
import { registerCommand } from './commands';
import type { CookieInJar, Cookies } from './cookies';
import type { Services } from './services';
import { COOKIES_PAGE, PAGE_SCHEME, type ShowPage } from './show-page';

/** The commands whose result is a read-only page. */
export function registerPages(services: Services): void {
  const { context } = services;
  const texts = new Map<string, string>();
  const changes = new vscode.EventEmitter<vscode.Uri>();
  context.subscriptions.push(
    changes,
    vscode.workspace.registerTextDocumentContentProvider(PAGE_SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: (uri) => texts.get(uri.path) ?? '',
    }),
  );
  const update = (name: string, text: string): vscode.Uri => {
    const uri = vscode.Uri.from({ scheme: PAGE_SCHEME, path: `/${name}` });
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

  let loading: Promise<Cookies> | undefined;
  const cookies = (): Promise<Cookies> =>
    (loading ??= import('./cookies').then(({ Cookies }) => new Cookies(services, show, update)));
  registerCommand(context, 'showCookies', async () => (await cookies()).show());
  registerCommand(context, 'clearCookies', async () => (await cookies()).clear());
  registerCommand(context, 'deleteCookie', async (cookie?: CookieInJar) => (await cookies()).delete(cookie));
  context.subscriptions.push(
    vscode.languages.registerCodeLensProvider(
      { scheme: PAGE_SCHEME, pattern: `**/${COOKIES_PAGE}` },
      { provideCodeLenses: async (page) => (await cookies()).lenses(page) },
    ),
  );
}
