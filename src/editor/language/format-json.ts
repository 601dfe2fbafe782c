import * as vscode from 'vscode';
import { formatJsonBody } from '../../language/format-json';
import { touches } from '../../language/places';
import { requestAt } from '../../syntax/locate';
import { requestAtCursor, requestEditor } from '../cursor-request';
import { plainText } from '../plain-text';
import type { Documents } from '../documents';
import { indentOf } from './indent';
import { spanRange } from './ranges';

const TITLE = 'Format JSON body';
/** Actions are asked for at each move of the cursor, so a longer body is looked at only once its action is chosen. */
const LONGEST_TRIED = 50_000;

/** Of the request at the cursor. */
export async function formatBody(documents: Documents): Promise<void> {
  const { text, request } = requestAtCursor(documents);
  const document = documents.parse(text);
  const editor = requestEditor();
  const { replacement, reason } = formatJsonBody(document, request, indentOf(editor?.options));
  if (reason) void vscode.window.showWarningMessage(plainText(`The body is not formatted: ${reason}.`));
  else if (!replacement) vscode.window.setStatusBarMessage('$(check) The body is formatted already.', 5000);
  else if (!(await editor?.edit((edit) => edit.replace(spanRange(document, replacement), replacement.text))))
    void vscode.window.showWarningMessage('The body is not formatted: the document could not be edited.');
}

export function formatActions(
  documents: Documents,
  text: vscode.TextDocument,
  range: vscode.Range,
): vscode.CodeAction[] {
  const document = documents.parse(text);
  const offset = text.offsetAt(range.start);
  const request = requestAt(document, offset);
  if (request?.body?.format !== 'json' || !touches(request.body, offset)) return [];
  const action = new vscode.CodeAction(TITLE, vscode.CodeActionKind.RefactorRewrite);
  action.command = { title: TITLE, command: 'reqline.formatJsonBody' };
  if (request.body.end - request.body.start > LONGEST_TRIED) return [action];
  const editor = vscode.window.visibleTextEditors.find((one) => one.document === text);
  const { replacement, reason } = formatJsonBody(document, request, indentOf(editor?.options));
  if (reason) action.disabled = { reason: `The body cannot be formatted: ${reason}.` };
  return replacement || reason ? [action] : [];
}
