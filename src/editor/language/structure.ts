import * as vscode from 'vscode';
import { foldsOf } from '../../language/folding';
import { format } from '../../language/format';
import { findLinks } from '../../language/links';
import { outlineOf, type OutlineItem } from '../../language/outline';
import type { Services } from '../services';
import type { Language } from './language';
import { spanRange } from './ranges';
import { SYMBOL_KINDS } from './workspace-symbols';

export function outline({ documents }: Services, text: vscode.TextDocument): vscode.DocumentSymbol[] {
  const document = documents.parse(text);
  const symbolOf = (item: OutlineItem): vscode.DocumentSymbol => {
    const [whole, selected] = [spanRange(document, item), spanRange(document, item.selection)];
    const symbol = new vscode.DocumentSymbol(item.name, item.detail, SYMBOL_KINDS[item.kind], whole, selected);
    symbol.children = item.children.map(symbolOf);
    return symbol;
  };
  return outlineOf(document).map(symbolOf);
}

export function folds({ documents }: Services, text: vscode.TextDocument): vscode.FoldingRange[] {
  return foldsOf(documents.parse(text)).map(
    ({ first, last, isComment }) =>
      new vscode.FoldingRange(first, last, isComment ? vscode.FoldingRangeKind.Comment : undefined),
  );
}

export function formatting(
  { documents }: Services,
  text: vscode.TextDocument,
  { insertSpaces, tabSize }: vscode.FormattingOptions,
): vscode.TextEdit[] {
  const document = documents.parse(text);
  return format(document, insertSpaces ? ' '.repeat(tabSize) : '\t').map((replacement) =>
    vscode.TextEdit.replace(spanRange(document, replacement), replacement.text),
  );
}

export async function links(language: Language, text: vscode.TextDocument): Promise<vscode.DocumentLink[]> {
  const analysis = await language.analysisOf(text);
  return (await findLinks(analysis)).map(
    (link) =>
      new vscode.DocumentLink(spanRange(analysis.file.document, link), language.services.documents.uriOf(link.file)),
  );
}
