import path from 'node:path';
import * as vscode from 'vscode';
import { LARGEST_TEXT_FILE } from '../prepare/limits';
import { readSettings } from '../prepare/settings';
import type { Workspace } from '../prepare/workspace';
import { parseMarkdown } from '../syntax/markdown-document';
import { parse, reparse } from '../syntax/parser';
import { refusedDocument } from '../syntax/refusal';
import { isRestructuredText } from '../syntax/restructured-text';
import type { HttpDocument } from '../syntax/tree';
import { formatBytes } from '../units';

export interface Documents {
  /** Parsed once for each version. In Markdown only the `http` fences count, at their own offsets. */
  parse(document: vscode.TextDocument): HttpDocument;
  /** The engine's name for a document, and back. */
  fileOf(uri: vscode.Uri): string;
  uriOf(file: string): vscode.Uri;
  workspaceOf(file: string): Workspace;
  unsavedText(file: string): string | undefined;
}

/** Reqline's own read-only documents, such as previews and responses, are coloured as requests but hold none. */
export function holdsRequests({ languageId, uri }: vscode.TextDocument): boolean {
  return (languageId === 'http' || languageId === 'markdown') && !uri.scheme.startsWith('reqline');
}

export class OpenDocuments implements Documents {
  private readonly parsed = new WeakMap<vscode.TextDocument, { stamp: string; tree: HttpDocument }>();

  parse(document: vscode.TextDocument): HttpDocument {
    const stamp = `${document.version} ${document.languageId}`;
    let entry = this.parsed.get(document);
    if (entry?.stamp !== stamp)
      this.parsed.set(
        document,
        (entry = { stamp, tree: parseDocument(document, entry?.stamp.endsWith(' http') ? entry.tree : undefined) }),
      );
    return entry.tree;
  }

  fileOf(uri: vscode.Uri): string {
    return uri.scheme === 'file' ? uri.fsPath : uri.toString();
  }

  uriOf(file: string): vscode.Uri {
    return path.isAbsolute(file) ? vscode.Uri.file(file) : vscode.Uri.parse(file);
  }

  workspaceOf(file: string): Workspace {
    const uri = this.uriOf(file);
    const folder =
      uri.scheme === 'file' ? vscode.workspace.getWorkspaceFolder(uri) : vscode.workspace.workspaceFolders?.[0];
    const configuration = vscode.workspace.getConfiguration(undefined, folder?.uri ?? uri);
    const trusted = vscode.workspace.isTrusted;
    const settings = readSettings((key) => {
      const { globalValue, workspaceValue, workspaceFolderValue } = configuration.inspect(key) ?? {};
      // These name files anywhere on the machine, which an untrusted workspace may not.
      if (!trusted && /\.(?:certificates|caFiles)$/.test(key)) return globalValue;
      return (globalValue ?? workspaceValue ?? workspaceFolderValue) === undefined ? undefined : configuration.get(key);
    });
    return { root: folder?.uri.fsPath, trusted, settings, processVariables: process.env };
  }

  unsavedText(file: string): string | undefined {
    return vscode.workspace.textDocuments.find(({ isDirty, uri }) => isDirty && this.fileOf(uri) === file)?.getText();
  }
}

function parseDocument(document: vscode.TextDocument, previous: HttpDocument | undefined): HttpDocument {
  const text = document.getText();
  if (document.languageId === 'markdown')
    return parseMarkdown(
      text.length <= LARGEST_TEXT_FILE && /(?:```|~~~)[ \t]*(?:http|rest)\b/i.test(text) ? text : '',
    );
  if (text.length > LARGEST_TEXT_FILE) return refusedDocument(formatBytes(LARGEST_TEXT_FILE));
  if (isRestructuredText(document.uri.path, text)) return parse('');
  return previous ? reparse(text, previous) : parse(text);
}
