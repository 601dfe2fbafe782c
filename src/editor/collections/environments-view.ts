import * as vscode from 'vscode';
import { isSecretEntry, SHARED, textOfJson, type EnvironmentEntry } from '../../prepare/environment/entries';
import type { EnvironmentSet } from '../../prepare/environment/environment';
import { MASK } from '../../prepare/secrets';
import { folderSets, namesIn } from '../environment-sets';
import { plainText } from '../plain-text';
import type { Services } from '../services';
import { revealCommand, type TreeNode } from '../trees';

const LONGEST_VALUE = 200;

export interface EnvironmentItem extends TreeNode {
  readonly name: string | undefined;
  /** The path of its workspace folder. */
  readonly folder: string;
}

/** In a multi-root workspace, each folder that has environments gets a row above them. */
export async function environmentNodes({ documents, environments }: Services): Promise<TreeNode[]> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const nodes = folders.map(async (folder): Promise<TreeNode[]> => {
    const path = documents.fileOf(folder.uri);
    const current = environments.of(path);
    const items = itemsOf(await folderSets(documents, folder), path, current);
    if (folders.length === 1 || items.length === 0) return items;
    return [
      {
        id: folder.uri.toString(),
        label: plainText(folder.name),
        description: plainText(current ?? 'No environment'),
        iconPath: new vscode.ThemeIcon('root-folder'),
        collapsibleState: vscode.TreeItemCollapsibleState.Expanded,
        children: () => items,
      },
    ];
  });
  return (await Promise.all(nodes)).flat();
}

/** A folder's environments, each with its own variables. `$shared` stands for choosing none. */
function itemsOf(sets: readonly EnvironmentSet[], folder: string, current: string | undefined): EnvironmentItem[] {
  const names = namesIn(sets);
  const hasShared = sets.some((set) => set.entriesOf(SHARED).length > 0);
  if (names.length === 0 && !hasShared) return [];
  return [...names, undefined].map((name) => {
    const isCurrent = name === current;
    const variables = variableNodes(sets, name ?? SHARED);
    const isProtected = sets.some((set) => set.select(name).isProtected);
    return {
      name,
      folder,
      id: `${folder}\n${name ?? SHARED}`,
      label: plainText(name ?? 'No environment'),
      description: [isCurrent && 'current', isProtected && 'protected', name === undefined && hasShared && SHARED]
        .filter(Boolean)
        .join(' · '),
      iconPath: new vscode.ThemeIcon(isCurrent ? 'pass-filled' : 'circle-large-outline'),
      contextValue: isCurrent ? undefined : 'reqline.environment',
      collapsibleState: variables.length > 0 ? vscode.TreeItemCollapsibleState.Collapsed : undefined,
      children: () => variables,
    };
  });
}

/** Folders may give one name different values, so each definition that wins somewhere has a row. */
function variableNodes(sets: readonly EnvironmentSet[], environment: string): TreeNode[] {
  const entries = sets
    .flatMap((set) => set.select(environment).variables)
    .filter((entry) => entry.environment === environment && !entry.json.startsWith('{'));
  return [...new Map(entries.map((entry) => [`${entry.location?.file}\n${entry.name}`, entry])).values()].map(
    variableNode,
  );
}

function variableNode(entry: EnvironmentEntry): TreeNode {
  const { name, json, location } = entry;
  const isSecret = isSecretEntry(entry);
  return {
    label: plainText(name),
    description: isSecret ? MASK : plainText(textOfJson(json).slice(0, LONGEST_VALUE)),
    tooltip: location ? `${vscode.workspace.asRelativePath(location.file)}:${location.line}` : 'From the settings',
    iconPath: new vscode.ThemeIcon(isSecret ? 'lock' : 'symbol-variable'),
    command: location
      ? revealCommand(vscode.Uri.file(location.file), location.line)
      : { title: 'Open', command: 'workbench.action.openSettings', arguments: ['environmentVariables'] },
  };
}
