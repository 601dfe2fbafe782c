import * as vscode from 'vscode';
import { InputError } from '../errors';
import { requestAt } from '../syntax/locate';
import type { FoundRequest } from './anchors';
import { holdsRequests, type Documents } from './documents';

/** The editor of a request file that the user is in, or was in before the focus moved to a panel. */
export function requestEditor(): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  return (activeTextEditor ? [activeTextEditor] : visibleTextEditors).find(({ document }) => holdsRequests(document));
}

/** Throws an InputError if the cursor is in no request. */
export function requestAtCursor(documents: Documents): FoundRequest {
  const editor = requestEditor();
  if (!editor) throw new InputError('Open a .http file, and put the cursor in a request.');
  const text = editor.document;
  const document = documents.parse(text);
  const offset = text.offsetAt(editor.selection.active);
  const request = requestAt(document, offset);
  if (!request) {
    const mistake = document.problems.find(
      ({ severity, start }) =>
        severity === 'error' && (document.text === '' || text.positionAt(start).line === editor.selection.active.line),
    );
    throw new InputError(mistake?.message ?? 'There is no request at the cursor.');
  }
  return {
    text,
    request,
    target: { file: documents.fileOf(text.uri), document, select: (other) => other === request },
  };
}
