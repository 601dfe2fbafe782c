import path from 'node:path';
import * as vscode from 'vscode';
import type { Analysis } from '../../language/analysis';
import type { Fix } from '../../language/fixes/fix';
import { fixesFor } from '../../language/fixes/fixes';
import { gitIgnoreFix } from '../../language/fixes/git-ignore';
import type { Project } from '../../language/project';
import type { Finding } from '../../language/problems/finding';
import { FileError } from '../../prepare/errors';
import { showFailure } from '../commands';
import type { Documents } from '../documents';
import { messageText, plainText } from '../plain-text';
import { editorRange, workspaceEdit } from './ranges';

interface Surroundings {
  readonly project: Project;
  readonly services: { readonly documents: Documents };
}

export async function actionsFor(
  finding: Finding,
  diagnostic: vscode.Diagnostic,
  analysis: Analysis,
  documents: Documents,
): Promise<vscode.CodeAction[]> {
  return (await fixesFor(finding, analysis)).map((fix) => {
    const title = messageText(fix.title);
    const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
    action.diagnostics = [diagnostic];
    action.isPreferred = fix.isPreferred;
    if (fix.selectsEnvironment) {
      action.command = {
        title,
        command: 'reqline.selectEnvironment',
        arguments: [documents.uriOf(analysis.file.file)],
      };
      return action;
    }
    action.edit = workspaceEdit(fix.edits, documents, fix.creates);
    if (fix.caret ?? fix.privateFile ?? fix.savedFile)
      action.command = { title, command: 'reqline.finishFix', arguments: [fix] };
    return action;
  });
}

/** What follows a fix's edits. */
export async function finishFix(language: Surroundings, { caret, privateFile, savedFile }: Fix): Promise<void> {
  if (savedFile !== undefined) await save(savedFile, language);
  if (privateFile !== undefined) {
    // Otherwise saving the request file alone would leave the secret nowhere on disk.
    await save(privateFile, language).finally(() => void offerToIgnore(privateFile, language).catch(showFailure));
  }
  if (caret) {
    const selection = editorRange({ start: caret.position, end: caret.position });
    await vscode.window.showTextDocument(language.services.documents.uriOf(caret.file), { selection });
  }
}

async function offerToIgnore(file: string, language: Surroundings): Promise<void> {
  const findFix = (): Promise<Fix | undefined> => gitIgnoreFix(file, language.project.accessFor(file));
  const offered = await findFix();
  if (!offered) return;
  const message = plainText(`${path.basename(file)} holds secrets, and Git does not ignore it.`);
  if (!(await vscode.window.showWarningMessage(message, offered.title))) return;
  // The file may have changed while the question stood.
  const { edits = [], creates } = (await findFix()) ?? {};
  await vscode.workspace.applyEdit(workspaceEdit(edits, language.services.documents, creates));
  for (const edit of edits) await save(edit.file, language);
}

async function save(file: string, { services: { documents } }: Surroundings): Promise<void> {
  const text = await vscode.workspace.openTextDocument(documents.uriOf(file));
  const trySaving = async (): Promise<boolean> => !text.isDirty || (await text.save()) || !text.isDirty;
  // VS Code saves the files of a refactoring too, and of two saves that meet, one reports a failure.
  if (!(await trySaving()) && !(await trySaving()))
    throw new FileError(`${path.basename(file)} could not be saved. Its change is only in the editor.`);
}
