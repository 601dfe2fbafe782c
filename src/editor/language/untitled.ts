import * as vscode from 'vscode';
import { LARGEST_TEXT_FILE } from '../../prepare/limits';
import type { Services } from '../services';

/** Gives an untitled document of plain text the HTTP language once it holds a request. */
export function registerUntitledRequests({ context, documents }: Services): void {
  const { workspace, languages } = vscode;
  /** If one of these is plain text again, the user has made it so. */
  const adopted = new WeakSet<vscode.TextDocument>();
  const mayAdopt = (text: vscode.TextDocument): boolean =>
    text.isUntitled && !text.isClosed && text.languageId === 'plaintext' && !adopted.has(text);

  const adopt = async (text: vscode.TextDocument, isPasted: boolean): Promise<void> => {
    // One that is to be saved as `notes.txt` has its language from that name.
    if (!mayAdopt(text) || /\.\w+$/.test(text.uri.path) || text.getText().length > LARGEST_TEXT_FILE) return;
    const { isRequestDraft } = await import('../../language/request-draft');
    if (!mayAdopt(text) || !isRequestDraft(text.getText(), isPasted)) return;
    adopted.add(text);
    await languages.setTextDocumentLanguage(text, 'http');
  };

  const onChange = async ({
    document: text,
    contentChanges: [change],
  }: vscode.TextDocumentChangeEvent): Promise<void> => {
    if (!text.isUntitled || !change) return;
    const isPasted = /\S\s+\S/.test(change.text);
    const isReplaced = isPasted && adopted.has(text) && text.languageId === 'http' && change.text === text.getText();
    if (!isReplaced) return adopt(text, isPasted);
    const { requests, variables, problems } = documents.parse(text);
    if (requests.length + variables.length > 0 || problems.length === 0) return;
    await languages.setTextDocumentLanguage(text, 'plaintext');
    adopted.delete(text);
  };

  context.subscriptions.push(workspace.onDidChangeTextDocument((event) => void onChange(event)));
  // The paste may have come before the extension was ready.
  for (const text of workspace.textDocuments) void adopt(text, true);
}
