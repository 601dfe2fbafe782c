import * as vscode from 'vscode';
import { complete } from '../../language/completion/completion';
import type { Suggestion } from '../../language/completion/suggestion';
import type { HttpDocument } from '../../syntax/tree';
import type { Language } from './language';
import { spanRange } from './ranges';

const LONGEST_IN_ROW = 30;
const { CompletionItemKind: Kind } = vscode;
const KINDS: Readonly<Record<Suggestion['kind'], vscode.CompletionItemKind>> = {
  keyword: Kind.Keyword,
  header: Kind.Property,
  value: Kind.EnumMember,
  variable: Kind.Variable,
  dynamic: Kind.Function,
  request: Kind.Method,
  key: Kind.Field,
  file: Kind.File,
  folder: Kind.Folder,
  snippet: Kind.Snippet,
};

export async function completionItems(
  language: Language,
  text: vscode.TextDocument,
  document: HttpDocument,
  position: vscode.Position,
  { triggerCharacter }: vscode.CompletionContext,
): Promise<vscode.CompletionItem[]> {
  const { lines } = document;
  const offset = lines.startOf(position.line) + position.character;
  // A document that is not read as requests, such as reStructuredText.
  if (position.line >= lines.count || offset > document.text.length) return [];
  // Indenting a line is no request for a list.
  if (triggerCharacter === ' ' && lines.textOf(position.line).slice(0, position.character).trim() === '') return [];
  const analysis = await language.analysisOf(text, document);
  const suggestions = await complete(analysis, offset, await language.services.sender.startedSession);
  return suggestions.map((suggestion, index) => {
    const { label, detail, origin, kind, filter, continues } = suggestion;
    const item = new vscode.CompletionItem(
      { label, detail: detail && `  ${detail}`, description: origin },
      KINDS[kind],
    );
    item.range = spanRange(analysis.file.document, suggestion);
    item.insertText = insertionOf(suggestion);
    item.filterText = filter;
    if (detail && detail.length > LONGEST_IN_ROW) item.documentation = detail;
    item.sortText = String(index).padStart(6, '0');
    if (continues) item.command = { title: 'Suggest', command: 'editor.action.triggerSuggest' };
    return item;
  });
}

function insertionOf({ kind, text, example }: Suggestion): string | vscode.SnippetString {
  if (kind === 'snippet') return new vscode.SnippetString(text);
  if (!example) return text;
  const at = text.lastIndexOf(example);
  return new vscode.SnippetString()
    .appendText(text.slice(0, at))
    .appendPlaceholder(example)
    .appendText(text.slice(at + example.length));
}
