import * as vscode from 'vscode';
import { RESPONSE_EXTENSION, VIEW_TYPE } from './panel/view-type';

/** Opens a file where the user keeps requests, and never on top of a response. */
export function showRequestFile(
  uri: vscode.Uri,
  options: Omit<vscode.TextDocumentShowOptions, 'viewColumn'> = {},
): Thenable<vscode.TextEditor> {
  const { all, activeTabGroup } = vscode.window.tabGroups;
  const free = [activeTabGroup, ...all].filter(({ activeTab }) => !isResponse(activeTab));
  const showsRequests = ({ viewColumn }: vscode.TabGroup): boolean =>
    vscode.window.visibleTextEditors.some(
      (editor) => editor.viewColumn === viewColumn && editor.document.languageId === 'http',
    );
  const apart = free.filter(({ tabs }) => !tabs.some(isResponse));
  const group =
    free.find(({ tabs }) => tabs.some((tab) => shows(tab, uri))) ?? apart.find(showsRequests) ?? apart[0] ?? free[0];
  return vscode.window.showTextDocument(uri, { ...options, viewColumn: group?.viewColumn ?? all.length + 1 });
}

/** `line` counts from 1. */
export async function showRequestLine(uri: vscode.Uri, line: number, preserveFocus = false): Promise<void> {
  await showRequestFile(uri, { selection: new vscode.Range(line - 1, 0, line - 1, 0), preserveFocus });
}

/** `ViewColumn.Beside` would pass over the response's group, which is locked, and open a third. */
export function nextColumn(): vscode.ViewColumn {
  const { all, activeTabGroup } = vscode.window.tabGroups;
  return (
    all.find(({ viewColumn }) => viewColumn - activeTabGroup.viewColumn === 1)?.viewColumn ?? vscode.ViewColumn.Beside
  );
}

function shows({ input }: vscode.Tab, uri: vscode.Uri): boolean {
  return input instanceof vscode.TabInputText && input.uri.toString() === uri.toString();
}

function isResponse(tab: vscode.Tab | undefined): boolean {
  if (tab?.input instanceof vscode.TabInputText) return tab.input.uri.path.endsWith(RESPONSE_EXTENSION);
  // VS Code puts a prefix of its own before the type.
  return tab?.input instanceof vscode.TabInputWebview && tab.input.viewType.endsWith(VIEW_TYPE);
}
