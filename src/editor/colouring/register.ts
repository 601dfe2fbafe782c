import * as vscode from 'vscode';
import { readLines } from '../../syntax/blocks';
import { isTrivia } from '../../syntax/source-line';
import type { HttpDocument } from '../../syntax/tree';
import type { Services } from '../services';

const LEGEND = new vscode.SemanticTokensLegend(['comment']);
const FREE_TEXT = new Set(['text', 'xml', 'multipart']);

/**
 * In free text, a line like a comment is sent unless only comments follow it. A TextMate grammar cannot look ahead
 * to tell, so it colours none of them, and those that are not sent get their colour here.
 */
export function registerColouring({ context, documents }: Services): void {
  const provider: vscode.DocumentSemanticTokensProvider = {
    provideDocumentSemanticTokens: (text) => commentsAfterBodies(documents.parse(text)),
  };
  context.subscriptions.push(vscode.languages.registerDocumentSemanticTokensProvider('http', provider, LEGEND));
}

function commentsAfterBodies({ text, lines, requests }: HttpDocument): vscode.SemanticTokens {
  const tokens = new vscode.SemanticTokensBuilder(LEGEND);
  const ends = requests.flatMap(({ body }) => (body && FREE_TEXT.has(body.format) ? body.end : []));
  const sourceLines = ends.length > 0 ? readLines(text, lines) : [];
  for (const end of ends) {
    let number = lines.lineAt(end) + 1;
    for (let line = sourceLines[number]; line && isTrivia(line); line = sourceLines[++number]) {
      if (line.kind === 'comment' && line.text) tokens.push(number, line.start - line.rawStart, line.text.length, 0);
    }
  }
  return tokens.build();
}
