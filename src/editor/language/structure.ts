import * as vscode from 'vscode';
import { foldsOf } from '../../language/folding';
import { format } from '../../language/format';
import { findLinks } from '../../language/links';
import { outlineOf, type OutlineItem } from '../../language/outline';
import type { Services } from '../services';
import { indentOf } from './indent';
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

export async function formatting(
  { documents }: Services,
  text: vscode.TextDocument,
  options: vscode.FormattingOptions,
): Promise<vscode.TextEdit[]> {
  const document = documents.parse(text);
  const indent = indentOf(options);
  const bodies = vscode.workspace.getConfiguration('reqline', text).get('format.jsonBodies')
    ? (await import('../../language/format-json')).formatJsonBodies(document, indent)
    : [];
  return [...format(document, indent), ...bodies].map((replacement) =>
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
