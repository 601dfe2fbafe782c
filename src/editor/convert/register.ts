import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Services } from '../services';
import { registerCurlOffers } from './curl-offers';
import { nextColumn } from '../columns';

const REPORT_SCHEME = 'reqline-import';

export function registerConvert(services: Services): void {
  const { context } = services;
  const reports: string[] = [];
  context.subscriptions.push(
    vscode.workspace.registerTextDocumentContentProvider(REPORT_SCHEME, {
      provideTextDocumentContent: (uri) => reports[Number(uri.query)] ?? '',
    }),
  );
  const showReport = (text: string): void => {
    const query = String(reports.push(text) - 1);
    const uri = vscode.Uri.from({ scheme: REPORT_SCHEME, path: '/Import report.txt', query });
    void vscode.window.showTextDocument(uri, { viewColumn: nextColumn() });
  };
  registerCommand(context, 'import', async (file?: unknown, folder?: unknown) => {
    const uriOf = (value: unknown): vscode.Uri | undefined => (value instanceof vscode.Uri ? value : undefined);
    await (await import('./import')).importExports(uriOf(file), uriOf(folder), showReport);
  });
  registerCommand(context, 'copyAsCurl', async (argument?: unknown) =>
    (await import('./copy')).copyCurl(services, argument),
  );
  registerCommand(context, 'copyAsCode', async (argument?: unknown) =>
    (await import('./copy')).copyCode(services, argument),
  );
  registerCurlOffers(services);
}
