import * as vscode from 'vscode';
import { InputError, type SourceLocation } from '../../errors';
import type { RequestSource } from '../../run/events';
import { parse } from '../../syntax/parser';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { openIfThere } from '../anchors';
import type { Documents } from '../documents';
import { showRequestFile } from '../columns';
import type { PanelServices } from './panel-services';
import type { RequestEdit } from './request-edits';
import { RequestGoneError, type PresentFile } from './sent-place';

class UneditableFileError extends InputError {
  override readonly name = 'UneditableFileError';
}

export async function revealLocation(documents: Documents, { file, line, column = 1 }: SourceLocation): Promise<void> {
  const position = new vscode.Position(Math.max(0, line - 1), column - 1);
  await showRequestFile(documents.uriOf(file), { selection: new vscode.Range(position, position) });
}

/** `text` is absent for a file that is gone, which counts as empty. */
export async function presentFileOf(
  { documents, sender }: PanelServices,
  source: RequestSource,
): Promise<PresentFile & { readonly text: vscode.TextDocument | undefined }> {
  const found = await sender.locate(source);
  if (found) return { text: found.text, path: found.target.file, file: found.target.document, request: found.request };
  const text = await openIfThere(documents.uriOf(source.file));
  return { text, path: source.file, file: text ? documents.parse(text) : parse(''), request: undefined };
}

/** Makes one undoable change to a request, and shows the new line. The file is left unsaved. */
export async function editRequest(
  { sender }: PanelServices,
  source: RequestSource,
  editFor: (document: HttpDocument, request: RequestNode) => RequestEdit,
): Promise<void> {
  const found = await sender.locate(source);
  if (!found) throw new RequestGoneError();
  await applyEdit(found.text, editFor(found.target.document, found.request), found.request.start);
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
  const selection = new vscode.Range(document.positionAt(start), document.positionAt(start + line.length));
  await showRequestFile(document.uri, { selection, preserveFocus: true });
}
