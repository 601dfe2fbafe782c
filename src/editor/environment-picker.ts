import path from 'node:path';
import * as vscode from 'vscode';
import { PUBLIC_FILE } from '../prepare/environment/entries';
import { accessFor, environmentSets, folderSets, namesIn } from './environment-sets';
import { plainText } from './plain-text';
import { showRequestFile } from './columns';
import type { Services } from './services';

const STARTER = '{\n  "dev": {\n    "base": "http://localhost:8080"\n  }\n}\n';

type Surroundings = Pick<Services, 'documents' | 'environments'>;

interface Choice extends vscode.QuickPickItem {
  readonly name?: string;
  readonly edits?: boolean;
}

/** For the folder of a file; without one, the user names the folder. True if an environment was chosen. */
export async function pickEnvironment(services: Surroundings, file: string | undefined): Promise<boolean> {
  const { documents, environments } = services;
  const folders = vscode.workspace.workspaceFolders ?? [];
  const asksForFolder = file === undefined && folders.length > 1;
  const folder = asksForFolder ? await pickFolder(services, 'Select the environment of which folder?') : folders[0];
  if (asksForFolder && !folder) return false;
  const subject = file ?? (folder && documents.fileOf(folder.uri));
  const sets =
    file === undefined && folder ? await folderSets(documents, folder) : await environmentSets(documents, file);
  const describe = (name: string | undefined): string =>
    [name === environments.of(subject) && 'current', sets.some((set) => set.select(name).isProtected) && 'protected']
      .filter(Boolean)
      .join(' · ');
  const existing = sets.flatMap((set) => set.files).findLast((name) => path.basename(name) === PUBLIC_FILE);
  const choices: Choice[] = [
    ...namesIn(sets).map((name) => ({ label: plainText(name), description: describe(name), name })),
    { label: 'No environment', description: describe(undefined) },
    { label: '', kind: vscode.QuickPickItemKind.Separator },
    { label: `$(edit) ${existing ? 'Edit' : 'Create'} ${PUBLIC_FILE}`, edits: true },
  ];
  const choice = await vscode.window.showQuickPick(choices, {
    placeHolder: `Select the environment for ${environments.reachOf(subject) ?? 'this workspace'}`,
  });
  if (choice?.edits)
    await editEnvironments(
      existing,
      file === undefined ? folder?.uri.fsPath : accessFor(documents, file).folderOf(file),
    );
  else if (choice) await environments.select(choice.name, subject);
  return choice !== undefined && !choice.edits;
}

/** Lists the workspace's folders, each with its environment. */
export async function pickFolder(
  { documents, environments }: Surroundings,
  placeHolder: string,
): Promise<vscode.WorkspaceFolder | undefined> {
  const items = (vscode.workspace.workspaceFolders ?? []).map((folder) => ({
    label: `$(root-folder) ${plainText(folder.name)}`,
    description: plainText(environments.of(documents.fileOf(folder.uri)) ?? 'No environment'),
    folder,
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder }))?.folder;
}

async function editEnvironments(existing: string | undefined, folder: string | undefined): Promise<void> {
  const file = existing ?? (folder && path.join(folder, PUBLIC_FILE));
  if (!file) throw new Error('Open a folder, or save this document, to keep environments beside it.');
  const creation = new vscode.WorkspaceEdit();
  creation.createFile(vscode.Uri.file(file), { ignoreIfExists: true, contents: Buffer.from(STARTER) });
  if (!existing) await vscode.workspace.applyEdit(creation);
  await showRequestFile(vscode.Uri.file(file));
}
