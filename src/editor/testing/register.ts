import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Services } from '../services';
import type { TestExplorer } from './explorer';

export function registerTesting(services: Services): void {
  const controller = vscode.tests.createTestController('reqline', 'Reqline');
  let loading: Promise<TestExplorer> | undefined;
  const explorer = (): Promise<TestExplorer> =>
    (loading ??= import('./explorer').then(({ TestExplorer }) => new TestExplorer(controller, services)));
  // Gutter icons need the items of an open file before anybody has looked at the Testing view.
  const showInGutter = (editors: readonly vscode.TextEditor[]): void => {
    for (const { document } of editors) {
      if (document.languageId === 'http') void explorer().then((loaded) => loaded.tree.addOpenFile(document.uri));
    }
  };

  controller.resolveHandler = async (item) => (await explorer()).tree.resolve(item);
  controller.refreshHandler = async () => (await explorer()).tree.refresh();
  const send = async (request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> =>
    (await explorer()).run(request, token);
  controller.createRunProfile('Send', vscode.TestRunProfileKind.Run, send, true);
  services.context.subscriptions.push(controller, vscode.window.onDidChangeVisibleTextEditors(showInGutter));
  // A test's menus pass the item; a failure's button passes an object that holds it.
  registerCommand(
    services.context,
    'showTestResponse',
    async (subject?: vscode.TestItem | { test?: vscode.TestItem }) =>
      (await explorer()).showResponse(subject && 'id' in subject ? subject : subject?.test),
  );
  showInGutter(vscode.window.visibleTextEditors);
}
