import * as vscode from 'vscode';
import { plainText } from '../plain-text';

const CONFIRMATION_MS = 3000;

export function confirmBriefly(text: string): void {
  vscode.window.setStatusBarMessage(`$(check) ${plainText(text)}`, CONFIRMATION_MS);
}
