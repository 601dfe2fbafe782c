import * as vscode from 'vscode';
import { readLines } from '../../syntax/blocks';
import { isTrivia } from '../../syntax/source-line';
import type { HttpDocument } from '../../syntax/tree';
import type { Services } from '../services';

const LEGEND = new vscode.SemanticTokensLegend(['comment', 'string', 'keyword']);
const FREE_TEXT = new Set(['text', 'xml', 'multipart']);

/**
 * In free text, a line like a comment is sent unless only comments follow it. A TextMate grammar cannot look ahead
 * to tell, so it colours none of them, and those that are not sent get their colour here. Nor can it tell that a
 * `###` line is inside a multipart body, so that line and the rest of the body get their colours here.
 */
export function registerColouring({ context, documents }: Services): void {
  const provider: vscode.DocumentSemanticTokensProvider = {
    provideDocumentSemanticTokens: (text) => correctionsOf(documents.parse(text)),
  };
  context.subscriptions.push(vscode.languages.registerDocumentSemanticTokensProvider('http', provider, LEGEND));
}

function correctionsOf({ text, lines, requests }: HttpDocument): vscode.SemanticTokens {
  const tokens = new vscode.SemanticTokensBuilder(LEGEND);
  const bodies = requests.flatMap(({ body }) => (body && FREE_TEXT.has(body.format) ? body : []));
  const sourceLines = bodies.length > 0 ? readLines(text, lines) : [];
  for (const body of bodies) {
    let isPastSeparator = false;
    for (const line of body.lines) {
      if (line.kind !== 'line') continue;
      isPastSeparator ||= line.text.startsWith('###');
      if (isPastSeparator && line.text)
        tokens.push(lines.lineAt(line.start), 0, line.text.length, line.text.startsWith('--') ? 2 : 1);
    }
    let number = lines.lineAt(body.end) + 1;
    for (let line = sourceLines[number]; line && isTrivia(line); line = sourceLines[++number]) {
      if (line.kind === 'comment' && line.text) tokens.push(number, line.start - line.rawStart, line.text.length, 0);
    }
  }
  return tokens.build();
}
