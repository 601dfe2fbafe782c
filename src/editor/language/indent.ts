import type * as vscode from 'vscode';

/** One level of indentation in an editor. */
export function indentOf({ insertSpaces, tabSize }: vscode.TextEditorOptions = {}): string {
  return insertSpaces === false ? '\t' : ' '.repeat(typeof tabSize === 'number' ? tabSize : 2);
}
