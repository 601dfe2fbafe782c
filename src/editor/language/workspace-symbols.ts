import * as vscode from 'vscode';
import { ifPossible } from '../../language/attempt';
import type { OutlineItem } from '../../language/outline';
import { matchesQuery, symbolsOf, type WorkspaceSymbol } from '../../language/workspace-symbols';
import type { WorkspaceFiles } from '../request-files/workspace-files';
import type { Documents } from '../documents';
import { editorLocation } from './ranges';

export const SYMBOL_KINDS: Readonly<Record<OutlineItem['kind'], vscode.SymbolKind>> = {
  request: vscode.SymbolKind.Method,
  variable: vscode.SymbolKind.Variable,
  run: vscode.SymbolKind.Event,
};

const MOST_RESULTS = 1000;

/** Reads each request file on the first search, and again after it has changed. */
export class WorkspaceSymbols {
  private readonly byFile = new Map<string, readonly WorkspaceSymbol[]>();

  constructor(
    private readonly files: WorkspaceFiles,
    private readonly documents: Documents,
  ) {
    files.onDidChangeFile((uri) => this.byFile.delete(documents.fileOf(uri)));
    files.onDidChangeList(() => this.byFile.clear());
  }

  async matching(query: string, token: vscode.CancellationToken): Promise<vscode.SymbolInformation[]> {
    let found: WorkspaceSymbol[] = [];
    for (const uri of await this.files.list()) {
      if (token.isCancellationRequested || found.length >= MOST_RESULTS) break;
      found = found.concat((await this.symbolsIn(uri)).filter((symbol) => matchesQuery(symbol, query)));
    }
    return found
      .slice(0, MOST_RESULTS)
      .map(
        (one) =>
          new vscode.SymbolInformation(one.name, SYMBOL_KINDS[one.kind], '', editorLocation(one, this.documents)),
      );
  }

  private async symbolsIn(uri: vscode.Uri): Promise<readonly WorkspaceSymbol[]> {
    const file = this.documents.fileOf(uri);
    const known = this.byFile.get(file);
    if (known) return known;
    const document = await ifPossible(this.files.parse(uri));
    const symbols = document ? symbolsOf(file, document) : [];
    this.byFile.set(file, symbols);
    return symbols;
  }
}
