import path from 'node:path';
import * as vscode from 'vscode';
import { PUBLIC_FILE } from '../prepare/environment/entries';
import type { EnvironmentSet } from '../prepare/environment/environment';
import { loadEnvironments } from '../prepare/environment/load';
import { FileAccess } from '../prepare/file-access';
import { plainText } from './plain-text';
import type { Documents } from './documents';
import type { Services } from './services';
import { showRequestFile } from './columns';

const MOST_ENVIRONMENT_FILES = 200;
const STARTER = '{\n  "dev": {\n    "base": "http://localhost:8080"\n  }\n}\n';

interface Choice extends vscode.QuickPickItem {
  readonly name?: string;
  readonly edits?: boolean;
}

export function accessFor(documents: Documents, file: string): FileAccess {
  return new FileAccess(documents.workspaceOf(file), (name) => documents.unsavedText(name));
}

/** Those of one file, where a broken environment file is an error; or all that the workspace has and can be read. */
export async function environmentSets(documents: Documents, file: string | undefined): Promise<EnvironmentSet[]> {
  const load = (from: string): Promise<EnvironmentSet> => loadEnvironments(from, accessFor(documents, from));
  if (file !== undefined) return [await load(file)];
  const found = await vscode.workspace.findFiles(
    '**/http-client.{env,private.env}.json',
    '**/node_modules/**',
    MOST_ENVIRONMENT_FILES,
  );
  const roots = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => vscode.Uri.joinPath(uri, PUBLIC_FILE));
  const sets = await Promise.allSettled([...roots, ...found].map((uri) => load(documents.fileOf(uri))));
  return sets.flatMap((set) => (set.status === 'fulfilled' ? [set.value] : []));
}

export async function environmentNames(documents: Documents, file: string | undefined): Promise<string[]> {
  return [...new Set((await environmentSets(documents, file)).flatMap(({ names }) => names))];
}

/** True if an environment was chosen. */
export async function pickEnvironment(
  { documents, environments }: Pick<Services, 'documents' | 'environments'>,
  file: string | undefined,
): Promise<boolean> {
  const sets = await environmentSets(documents, file);
  const describe = (name: string | undefined): string =>
    [name === environments.of(file) && 'current', sets.some((set) => set.select(name).isProtected) && 'protected']
      .filter(Boolean)
      .join(' · ');
  const names = [...new Set(sets.flatMap((set) => set.names))];
  const existing = sets.flatMap((set) => set.files).findLast((name) => path.basename(name) === PUBLIC_FILE);
  const choices: Choice[] = [
    ...names.map((name) => ({ label: plainText(name), description: describe(name), name })),
    { label: 'No environment', description: describe(undefined) },
    { label: '', kind: vscode.QuickPickItemKind.Separator },
    { label: `$(edit) ${existing ? 'Edit' : 'Create'} ${PUBLIC_FILE}`, edits: true },
  ];
  const choice = await vscode.window.showQuickPick(choices, {
    placeHolder: 'Select the environment for this workspace',
  });
  if (choice?.edits)
    await editEnvironments(
      existing,
      file === undefined
        ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath
        : accessFor(documents, file).folderOf(file),
    );
  else if (choice) await environments.select(choice.name, file);
  return choice !== undefined && !choice.edits;
}

async function editEnvironments(existing: string | undefined, folder: string | undefined): Promise<void> {
  const file = existing ?? (folder && path.join(folder, PUBLIC_FILE));
  if (!file) throw new Error('Open a folder, or save this document, to keep environments beside it.');
  const creation = new vscode.WorkspaceEdit();
  creation.createFile(vscode.Uri.file(file), { ignoreIfExists: true, contents: Buffer.from(STARTER) });
  if (!existing) await vscode.workspace.applyEdit(creation);
  await showRequestFile(vscode.Uri.file(file));
}
