import * as vscode from 'vscode';
import { confirmBriefly } from './confirm-briefly';

export async function copy(text: string): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  confirmBriefly('Copied');
}
