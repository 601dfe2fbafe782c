import * as vscode from 'vscode';
import { hoverAt } from '../../language/hover';
import type { Language } from './language';
import { spanRange } from './ranges';

const REVEAL = 'reqline.revealValue';

export async function hover(
  language: Language,
  text: vscode.TextDocument,
  position: vscode.Position,
): Promise<vscode.Hover | undefined> {
  const offset = text.offsetAt(position);
  const reveals = language.revealed?.document === text && language.revealed.offset === offset;
  language.revealed = undefined;
  const analysis = await language.analysisOf(text);
  const found = await hoverAt(analysis, offset, { session: await language.services.sender.startedSession, reveals });
  if (!found) return undefined;
  const contents = [new vscode.MarkdownString(found.markdown)];
  if (found.isMasked) {
    // Only this part may run a command, and it holds none of the user's text.
    const query = encodeURIComponent(JSON.stringify([Buffer.from(text.uri.toString()).toString('hex'), found.start]));
    const link = new vscode.MarkdownString(`[Reveal](command:${REVEAL}?${query} "Show the secret once")`);
    link.isTrusted = { enabledCommands: [REVEAL] };
    contents.push(link);
  }
  return new vscode.Hover(contents, spanRange(analysis.file.document, found));
}

/** Shows the hover again, unmasked. The URI is in hex, because a command link's query is decoded more than once. */
export async function revealValue(language: Language, hexUri: string, offset: number): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(Buffer.from(hexUri, 'hex').toString()));
  const position = document.positionAt(offset);
  const viewColumn = vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn;
  const editor = await vscode.window.showTextDocument(document, { viewColumn });
  // Without revealing it: a scroll would close the hover again.
  editor.selection = new vscode.Selection(position, position);
  await vscode.commands.executeCommand('editor.action.hideHover');
  language.revealed = { document, offset };
  await vscode.commands.executeCommand('editor.action.showHover');
}
