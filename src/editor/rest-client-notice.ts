import * as vscode from 'vscode';

const REST_CLIENT = 'humao.rest-client';
const SAID_KEY = 'restClientNotice.v1';

/** Says once why each request has two lenses. */
export function registerRestClientNotice(context: vscode.ExtensionContext): void {
  const check = async (document: vscode.TextDocument | undefined): Promise<void> => {
    if (
      document?.languageId !== 'http' ||
      context.globalState.get(SAID_KEY) ||
      !vscode.extensions.getExtension(REST_CLIENT)
    )
      return;
    void context.globalState.update(SAID_KEY, true);
    const choice = await vscode.window.showInformationMessage(
      'REST Client is also enabled, so each request has two lenses: "Send request" is Reqline\'s and "Send Request" is REST Client\'s. They also share keys such as Ctrl+Alt+R. Reqline reads your REST Client settings, so you can disable REST Client.',
      'Show REST Client',
    );
    if (choice) await vscode.commands.executeCommand('extension.open', REST_CLIENT);
  };
  context.subscriptions.push(vscode.window.onDidChangeActiveTextEditor((editor) => check(editor?.document)));
  void check(vscode.window.activeTextEditor?.document);
}
