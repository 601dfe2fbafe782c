import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Services } from '../services';
import { registerCurlOffers } from './curl-offers';

export function registerConvert(services: Services): void {
  const { context } = services;
  let output: vscode.OutputChannel | undefined;
  const showReport = (text: string): void => {
    if (!output) context.subscriptions.push((output = vscode.window.createOutputChannel('Reqline import')));
    output.replace(text);
    output.show(true);
  };
  registerCommand(context, 'import', async (file?: unknown, folder?: unknown) => {
    const uriOf = (value: unknown): vscode.Uri | undefined => (value instanceof vscode.Uri ? value : undefined);
    await (await import('./import')).importExports(uriOf(file), uriOf(folder), showReport);
  });
  registerCommand(context, 'copyAsCurl', async () => (await import('./copy')).copyCurl(services));
  registerCommand(context, 'copyAsCode', async () => (await import('./copy')).copyCode(services));
  registerCurlOffers(services);
}
