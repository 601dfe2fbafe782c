import * as vscode from 'vscode';
import { rangeOf, type Edit, type Place, type Range } from '../../language/places';
import type { HttpDocument, Span } from '../../syntax/tree';
import type { Documents } from '../documents';

export function editorRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** By the lines of the parse that the span comes from, since the text may have changed by now. */
export function spanRange({ lines }: HttpDocument, span: Span): vscode.Range {
  return editorRange(rangeOf(lines, span));
}

export function editorLocation({ file, range }: Place, documents: Documents): vscode.Location {
  return new vscode.Location(documents.uriOf(file), editorRange(range));
}

export function workspaceEdit(edits: readonly Edit[], documents: Documents, creates?: string): vscode.WorkspaceEdit {
  const all = new vscode.WorkspaceEdit();
  if (creates !== undefined) all.createFile(documents.uriOf(creates));
  for (const { file, range, text } of edits) all.replace(documents.uriOf(file), editorRange(range), text);
  return all;
}
