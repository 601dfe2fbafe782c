import * as vscode from 'vscode';

export const SECTION = 'reqline.response';

export function usesPlainEditor(): boolean {
  return vscode.workspace.getConfiguration(SECTION).get('viewer') === 'editor';
}

export function isOn(preference: 'wrap' | 'readableEscapes'): boolean {
  return vscode.workspace.getConfiguration(SECTION).get(preference) === true;
}

/** Changes the setting where it is in force. */
export async function toggle(preference: 'wrap' | 'readableEscapes'): Promise<void> {
  const settings = vscode.workspace.getConfiguration(SECTION);
  const isGlobal = settings.inspect(preference)?.workspaceValue === undefined;
  await settings.update(preference, !isOn(preference), isGlobal);
}
