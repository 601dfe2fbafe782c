import * as vscode from 'vscode';
import { requestAt } from '../../syntax/locate';
import type { Documents } from '../documents';
import type { Services } from '../services';

const PASTE_KIND = vscode.DocumentDropOrPasteEditKind.Empty.append('http', 'request');

/** Offers to turn a curl command into a request: when it is pasted, and later through the light bulb. */
export function registerCurlOffers({ context, documents }: Services): void {
  context.subscriptions.push(
    vscode.languages.registerDocumentPasteEditProvider(
      'http',
      { provideDocumentPasteEdits: (text, ranges, clipboard) => pasteEdits(documents, text, ranges, clipboard) },
      { providedPasteEditKinds: [PASTE_KIND], pasteMimeTypes: ['text/plain'] },
    ),
    vscode.languages.registerCodeActionsProvider(
      'http',
      { provideCodeActions: (text, range) => codeActions(documents, text, range) },
      { providedCodeActionKinds: [vscode.CodeActionKind.RefactorRewrite] },
    ),
  );
}

async function converted(command: string): Promise<string | undefined> {
  return (await import('../../convert/paste')).curlAsRequest(command);
}

async function pasteEdits(
  documents: Documents,
  text: vscode.TextDocument,
  [range, second]: readonly vscode.Range[],
  clipboard: vscode.DataTransfer,
): Promise<vscode.DocumentPasteEdit[]> {
  const pasted = (await clipboard.get('text/plain')?.asString()) ?? '';
  if (!range || second || !/^\s*(\$\s+)?curl(\.exe)?\s/i.test(pasted)) return [];
  const before = text.lineAt(range.start).text.slice(0, range.start.character);
  const after = text.lineAt(range.end).text.slice(range.end.character);
  const request = (before + after).trim() === '' ? await converted(pasted) : undefined;
  if (request === undefined) return [];
  const offset = text.offsetAt(range.start);
  const followsRequest = (requestAt(documents.parse(text), offset)?.requestLine.start ?? offset) < offset;
  const separator = followsRequest && before === '' ? '###\n' : '';
  const edit = new vscode.DocumentPasteEdit(`${separator}${request}\n`, 'Paste as a request', PASTE_KIND);
  // The command itself is pasted, and the paste's menu holds this edit.
  edit.yieldTo = [vscode.DocumentDropOrPasteEditKind.Text];
  return [edit];
}

async function codeActions(
  documents: Documents,
  text: vscode.TextDocument,
  range: vscode.Range,
): Promise<vscode.CodeAction[]> {
  const document = documents.parse(text);
  const node = requestAt(document, text.offsetAt(range.start));
  if (!node?.curl) return [];
  const span = new vscode.Range(text.positionAt(node.requestLine.start), text.positionAt(node.end));
  const request = await converted(text.getText(span));
  if (request === undefined) return [];
  const action = new vscode.CodeAction('Turn the curl command into a request', vscode.CodeActionKind.RefactorRewrite);
  action.edit = new vscode.WorkspaceEdit();
  action.edit.replace(text.uri, span, request);
  return [action];
}
