import * as vscode from 'vscode';
import { PUBLIC_FILE } from '../prepare/environment/entries';
import type { EnvironmentSet } from '../prepare/environment/environment';
import { loadEnvironments } from '../prepare/environment/load';
import { FileAccess } from '../prepare/file-access';
import type { Documents } from './documents';

const MOST_ENVIRONMENT_FILES = 200;

export function accessFor(documents: Documents, file: string): FileAccess {
  return new FileAccess(documents.workspaceOf(file), (name) => documents.unsavedText(name));
}

/** Those of one file, where a broken environment file is an error; or all that the workspace has and can be read. */
export async function environmentSets(documents: Documents, file: string | undefined): Promise<EnvironmentSet[]> {
  if (file !== undefined) return [await setOf(documents, file)];
  const folders = vscode.workspace.workspaceFolders ?? [];
  return (await Promise.all(folders.map((folder) => folderSets(documents, folder)))).flat();
}

/** All that a workspace folder has and can be read. Another workspace folder inside it has its own. */
export async function folderSets(documents: Documents, folder: vscode.WorkspaceFolder): Promise<EnvironmentSet[]> {
  const found = await vscode.workspace.findFiles(
    new vscode.RelativePattern(folder, '**/http-client.{env,private.env}.json'),
    '**/node_modules/**',
    MOST_ENVIRONMENT_FILES,
  );
  const own = found.filter((uri) => vscode.workspace.getWorkspaceFolder(uri)?.index === folder.index);
  const sets = await Promise.allSettled(
    [vscode.Uri.joinPath(folder.uri, PUBLIC_FILE), ...own].map((uri) => setOf(documents, documents.fileOf(uri))),
  );
  return sets.flatMap((set) => (set.status === 'fulfilled' ? [set.value] : []));
}

export function namesIn(sets: readonly EnvironmentSet[]): string[] {
  return [...new Set(sets.flatMap(({ names }) => names))];
}

function setOf(documents: Documents, file: string): Promise<EnvironmentSet> {
  return loadEnvironments(file, accessFor(documents, file));
}
