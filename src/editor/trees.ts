import * as vscode from 'vscode';
import type { RequestStatus } from './results/status';

/** A row of a view that can make its own children. */
export interface TreeNode extends vscode.TreeItem {
  children?(): TreeNode[] | Promise<TreeNode[]>;
}

const REFRESH_MS = 150;

/** Registers a view whose code loads when it is first shown. */
export function registerTree(
  context: vscode.ExtensionContext,
  id: string,
  roots: () => Promise<TreeNode[]>,
): { view: vscode.TreeView<TreeNode>; refresh: () => void } {
  const changes = new vscode.EventEmitter<void>();
  let timer: NodeJS.Timeout | undefined;
  let shown: Promise<TreeNode[]> | undefined;
  let redrawing = Promise.resolve();
  const view = vscode.window.createTreeView<TreeNode>(id, {
    treeDataProvider: {
      onDidChangeTreeData: changes.event,
      getTreeItem: (node) => node,
      getChildren: (node) => (node ? node.children?.() : (shown ??= roots())),
    },
  });
  // A click is lost between the signal and the new rows, so the rows are made first, and only a change is signalled.
  const redraw = async (): Promise<void> => {
    timer = undefined;
    const next = view.visible ? roots() : undefined;
    const [before, after] = await Promise.all([shown, next]).catch(() => []);
    if (before && after && lookAlike(before, after)) return;
    shown = next;
    changes.fire();
  };
  context.subscriptions.push(changes, view, { dispose: () => clearTimeout(timer) });
  const refresh = (): void => {
    timer ??= setTimeout(() => void (redrawing = redrawing.then(redraw)), REFRESH_MS);
  };
  return { view, refresh };
}

/** What lies below a row is not known until it is asked for. */
function lookAlike(before: readonly TreeNode[], after: readonly TreeNode[]): boolean {
  const lookOf = (nodes: readonly TreeNode[]): string =>
    JSON.stringify(nodes.map(({ id, label, description, iconPath }) => [id, label, description, iconPath]));
  return ![...before, ...after].some((node) => 'children' in node) && lookOf(before) === lookOf(after);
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
    command: 'reqline.revealLine',
    arguments: [uri, line],
  };
}
