import type * as vscode from 'vscode';
import { findDefinitions } from '../../language/definition';
import { findReferences } from '../../language/references';
import { nameToRename, rename } from '../../language/rename';
import type { Language } from './language';
import { editorLocation, spanRange, workspaceEdit } from './ranges';

export async function definitions(
  language: Language,
  text: vscode.TextDocument,
  position: vscode.Position,
): Promise<vscode.Location[]> {
  const places = await findDefinitions(await language.analysisOf(text), text.offsetAt(position));
  return places.map((place) => editorLocation(place, language.services.documents));
}

export async function references(
  language: Language,
  text: vscode.TextDocument,
  position: vscode.Position,
  { includeDeclaration }: vscode.ReferenceContext,
): Promise<vscode.Location[]> {
  return (await findReferences(await language.analysisOf(text), text.offsetAt(position)))
    .filter(({ defines }) => includeDeclaration || !defines)
    .map((place) => editorLocation(place, language.services.documents));
}

export async function renamedRange(
  language: Language,
  text: vscode.TextDocument,
  position: vscode.Position,
): Promise<vscode.Range> {
  const analysis = await language.analysisOf(text);
  return spanRange(analysis.file.document, nameToRename(analysis, text.offsetAt(position)));
}

export async function renameEdit(
  language: Language,
  text: vscode.TextDocument,
  position: vscode.Position,
  name: string,
): Promise<vscode.WorkspaceEdit> {
  // A file that was made a moment ago must not be left with the old name.
  await language.files.refresh();
  const edits = await rename(await language.analysisOf(text), text.offsetAt(position), name);
  return workspaceEdit(edits, language.services.documents);
}
