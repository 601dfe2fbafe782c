import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../../errors';
import { isInside } from '../../prepare/file-access';
import { showRequestFile } from '../columns';

const STARTER = '### ${1:My first request}\nGET ${2:https://example.com}\n';

/** Asks for a name in the workspace and creates that file, empty. It never replaces one. */
export async function createRequestFile(): Promise<vscode.Uri | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) throw new InputError('Open a folder to keep request files in.');
  const root = (folders.length === 1 ? folders[0] : await vscode.window.showWorkspaceFolderPick())?.uri.fsPath;
  if (root === undefined) return undefined;
  const fileFor = (name: string): string =>
    path.resolve(root, /\.(?:http|rest)$/.test(name.trim()) ? name.trim() : `${name.trim()}.http`);
  let stem = 'requests';
  for (let count = 2; fs.existsSync(fileFor(stem)); count++) stem = `requests-${count}`;
  const name = await vscode.window.showInputBox({
    title: 'New request file',
    ignoreFocusOut: true,
    prompt: 'A name, or a path in the workspace',
    value: `${stem}.http`,
    valueSelection: [0, stem.length],
    validateInput: (typed) => {
      if (typed.trim() === '' || !isInside(root, fileFor(typed))) return 'Give a name inside the workspace.';
      return fs.existsSync(fileFor(typed)) ? 'That file already exists.' : undefined;
    },
  });
  if (name === undefined) return undefined;
  await fs.promises.mkdir(path.dirname(fileFor(name)), { recursive: true });
  await fs.promises.writeFile(fileFor(name), '', { flag: 'wx' });
  return vscode.Uri.file(fileFor(name));
}

/** With no folder open, it is an untitled document. */
export async function newRequestFile(): Promise<void> {
  const hasFolder = (vscode.workspace.workspaceFolders ?? []).length > 0;
  const uri = hasFolder
    ? await createRequestFile()
    : (await vscode.workspace.openTextDocument({ language: 'http' })).uri;
  if (uri) await (await showRequestFile(uri, { preview: false })).insertSnippet(new vscode.SnippetString(STARTER));
}
