import * as vscode from 'vscode';
import type { RequestStatus } from './services';

/** A row of a view that can make its own children. */
export interface TreeNode extends vscode.TreeItem {
  children?(): TreeNode[] | Promise<TreeNode[]>;
}

const REFRESH_MS = 150;

/** Registers a view whose code loads when it is first shown. Returns the function that redraws it. */
export function registerTree(
  context: vscode.ExtensionContext,
  view: string,
  roots: () => Promise<TreeNode[]>,
): () => void {
  const changes = new vscode.EventEmitter<void>();
  let timer: NodeJS.Timeout | undefined;
  context.subscriptions.push(
    changes,
    { dispose: () => clearTimeout(timer) },
    vscode.window.registerTreeDataProvider<TreeNode>(view, {
      onDidChangeTreeData: changes.event,
      getTreeItem: (node) => node,
      getChildren: (node) => (node ? node.children?.() : roots()),
    }),
  );
  return () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      changes.fire();
    }, REFRESH_MS);
  };
}

export function statusIcon(status: RequestStatus | undefined): vscode.ThemeIcon {
  const icon = (id: string, colour: string): vscode.ThemeIcon =>
    new vscode.ThemeIcon(id, new vscode.ThemeColor(colour));
  if (!status) return icon('circle-large-outline', 'testing.iconUnset');
  if (status.state === 'sending') return new vscode.ThemeIcon('loading~spin');
  if (status.state === 'skipped' || status.state === 'cancelled') return icon('circle-slash', 'testing.iconSkipped');
  if (status.state !== 'passed') return icon('error', 'testing.iconFailed');
  return (status.status ?? 0) >= 400
    ? icon('warning', 'problemsWarningIcon.foreground')
    : icon('pass', 'testing.iconPassed');
}

/** The command that opens a file at a line, counted from 1. */
export function revealCommand(uri: vscode.Uri, line: number): vscode.Command {
  return {
    title: 'Open',
    command: 'vscode.open',
    arguments: [uri, { selection: new vscode.Range(line - 1, 0, line - 1, 0) }],
  };
}
