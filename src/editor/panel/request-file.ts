import * as vscode from 'vscode';
import { InputError, type SourceLocation } from '../../errors';
import type { RequestSource } from '../../run/events';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import type { Documents } from '../documents';
import { findRequest, type RequestEdit } from './request-edits';

class UneditableFileError extends InputError {
  override readonly name = 'UneditableFileError';
}

export async function revealLocation(documents: Documents, { file, line, column = 1 }: SourceLocation): Promise<void> {
  const position = new vscode.Position(Math.max(0, line - 1), column - 1);
  await reveal(await vscode.workspace.openTextDocument(documents.uriOf(file)), new vscode.Range(position, position));
}

/** Makes one undoable change to a request, and shows the new line. The file is left unsaved. */
export async function editRequest(
  documents: Documents,
  source: RequestSource,
  editFor: (document: HttpDocument, request: RequestNode) => RequestEdit,
): Promise<void> {
  const document = await vscode.workspace.openTextDocument(documents.uriOf(source.file));
  const parsed = documents.parse(document);
  const request = findRequest(parsed, source);
  await applyEdit(document, editFor(parsed, request), request.start);
}

/** `from` is an offset above the new line. */
export async function applyEdit(
  document: vscode.TextDocument,
  { line, insertions }: RequestEdit,
  from: number,
): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  for (const { offset, text } of insertions) edit.insert(document.uri, document.positionAt(offset), text);
  if (insertions.length > 0 && !(await vscode.workspace.applyEdit(edit))) {
    throw new UneditableFileError(`${document.fileName} cannot be changed.`);
  }
  const text = document.getText();
  const below = text.indexOf(line, from);
  const start = Math.max(0, below < 0 ? text.indexOf(line) : below);
  await reveal(document, new vscode.Range(document.positionAt(start), document.positionAt(start + line.length)), true);
}

/** In the group that already has the file, rather than on top of the response. */
async function reveal(document: vscode.TextDocument, selection: vscode.Range, preserveFocus = false): Promise<void> {
  const shows = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === document.uri.toString();
  const viewColumn = vscode.window.tabGroups.all.find((group) => group.tabs.some(shows))?.viewColumn;
  await vscode.window.showTextDocument(document, {
    viewColumn: viewColumn ?? vscode.ViewColumn.One,
    selection,
    preserveFocus,
  });
}
