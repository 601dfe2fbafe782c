// For tests inside the extension host, which all share one window on one temporary workspace.
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Services } from '../../../src/editor/services';
import { outlastDoubleClick } from './double-click';
import { type Files, writeFiles } from './write-files';

export async function activate(): Promise<Services> {
  return vscode.extensions.getExtension<Services>('reqline.reqline')!.activate();
}

export function workspaceRoot() {
  return vscode.workspace.workspaceFolders![0].uri.fsPath;
}

/** A new folder in the workspace, holding `files`. */
export function createFolder(files: Files = {}) {
  const folder = fs.mkdtempSync(path.join(workspaceRoot(), 'test-'));
  writeFiles(folder, files);
  return folder;
}

/** Writes `files` to a new folder and shows the first in an editor. */
export async function openFiles(files: Files) {
  const folder = createFolder(files);
  const editor = await vscode.window.showTextDocument(vscode.Uri.file(path.join(folder, Object.keys(files)[0])));
  return { folder, editor, document: editor.document };
}

export function lensesOf(document: vscode.TextDocument) {
  return vscode.commands.executeCommand<vscode.CodeLens[]>('vscode.executeCodeLensProvider', document.uri, 1000);
}

let lastClicked: string | undefined;

/** Never as the second half of a double click. */
export async function clickLens({ command }: vscode.CodeLens) {
  const [subject] = command!.arguments ?? [];
  const clicked = `${command!.command} ${subject?.requestId ?? subject}`;
  const isRepeat = clicked === lastClicked;
  if (/send|run/.test(command!.command)) lastClicked = clicked;
  if (isRepeat) await outlastDoubleClick();
  return vscode.commands.executeCommand(command!.command, ...(command!.arguments ?? []));
}

/** Closes every editor, dropping unsaved text, and empties the workspace. */
export async function resetWorkspace() {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  for (const name of fs.readdirSync(workspaceRoot())) {
    fs.rmSync(path.join(workspaceRoot(), name), { recursive: true, force: true, maxRetries: 5 });
  }
}
