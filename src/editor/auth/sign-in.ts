import { once } from 'node:events';
import * as vscode from 'vscode';
import type { SignInUi } from '../../auth/sign-in';
import { CancelledError } from '../../errors';
import { plainText } from '../plain-text';

export const editorSignIn: SignInUi = {
  reachableUrl: async (loopbackUrl) => (await vscode.env.asExternalUri(vscode.Uri.parse(loopbackUrl))).toString(true),
  openBrowser,
  showDeviceCode,
  allowSignIn: async (id) =>
    (await vscode.window.showInformationMessage(`Get a new token for "${id}"?`, { modal: true }, 'Sign in')) !==
    undefined,
};

async function openBrowser(url: string): Promise<void> {
  // A Uri would decode the query, turning an escaped & or + into a bare one. VS Code passes a string on unchanged.
  const opened = await vscode.env.openExternal(url as unknown as vscode.Uri);
  // VS Code's question about the link also offers to copy it, for a user who wants another browser.
  if (opened || (await vscode.env.clipboard.readText()) === url) return;
  throw new CancelledError('The sign-in page was not opened.');
}

async function showDeviceCode(prompt: { userCode: string; url: string }, finished: AbortSignal): Promise<void> {
  const instruction = plainText(`To sign in, enter the code ${prompt.userCode} at ${prompt.url}`);
  // A message cannot be taken back, but a progress notification can: it keeps the code in view until the end.
  void vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title: instruction }, () =>
    once(finished, 'abort'),
  );
  const open = 'Copy code and open page';
  const choice = await vscode.window.showInformationMessage(instruction, { modal: true }, open, 'Use another device');
  if (choice === undefined) throw new CancelledError('The sign-in was cancelled.');
  if (choice !== open || finished.aborted) return;
  await vscode.env.clipboard.writeText(prompt.userCode);
  await openBrowser(prompt.url);
}
