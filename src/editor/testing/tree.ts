import path from 'node:path';
import * as vscode from 'vscode';
import { messageOf } from '../../errors';
import { withQuotedCode } from '../../message-code';
import type { RequestSource } from '../../run/events';
import { displayName, urlAsWritten } from '../../syntax/request-templates';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { plainText } from '../plain-text';
import { isOpenDocumentation, type WorkspaceFiles } from '../request-files/workspace-files';
import type { Documents } from '../documents';

const LONGEST_LABEL = 200;
/** More would slow down typing, because VS Code redraws every gutter icon when one moves. */
const MOST_REQUESTS = 2000;

/** Folders, files and requests as test items. A file is read only once it is opened, expanded or run. */
export class TestTree {
  private readonly fileItems = new Map<string, vscode.TestItem>();
  private readonly loaded = new WeakSet<vscode.TestItem>();
  private isListed = false;

  constructor(
    private readonly controller: vscode.TestController,
    readonly documents: Documents,
    private readonly files: WorkspaceFiles,
  ) {
    this.files.onDidChangeList(() => void this.listFiles());
    this.files.onDidChangeFile((uri) => void this.reload(uri));
  }

  async resolve(item: vscode.TestItem | undefined): Promise<void> {
    await (item ? this.load(item) : this.listFiles());
  }

  async refresh(): Promise<void> {
    await this.files.refresh();
    await this.listFiles();
    for (const item of this.fileItems.values()) if (this.loaded.has(item)) await this.load(item);
  }

  async addOpenFile(uri: vscode.Uri): Promise<void> {
    // The old side of a diff, and the like, is nothing to run.
    if ((uri.scheme !== 'file' && uri.scheme !== 'untitled') || isOpenDocumentation(uri)) return;
    const item = this.fileItem(uri);
    if (!this.loaded.has(item)) await this.load(item);
  }

  /** Every file of the workspace, in order. */
  async listFiles(): Promise<vscode.TestItem[]> {
    const items = (await this.files.list()).map((uri) => this.fileItem(uri));
    this.isListed = true;
    const listed = new Set(items);
    for (const item of this.fileItems.values()) if (!listed.has(item) && !isOpen(item)) this.remove(item);
    return items;
  }

  isFile(item: vscode.TestItem): boolean {
    return this.fileItems.has(item.id);
  }

  isRequest({ parent }: vscode.TestItem): boolean {
    return parent !== undefined && this.isFile(parent);
  }

  /** Brings a file's requests up to date. Gives `undefined`, and notes why on the item, if it cannot be read. */
  async load(file: vscode.TestItem): Promise<HttpDocument | undefined> {
    if (!file.uri || !this.isFile(file)) return undefined;
    this.loaded.add(file);
    try {
      const document = await this.files.parse(file.uri);
      const { requests } = document;
      file.children.replace(
        requests.slice(0, MOST_REQUESTS).map((request, index) => this.requestItem(file, document, request, index)),
      );
      file.description =
        requests.length > MOST_REQUESTS ? `the first ${MOST_REQUESTS} of ${requests.length}` : undefined;
      file.error = undefined;
      return document;
    } catch (error) {
      file.children.replace([]);
      file.error = withQuotedCode(messageOf(error));
      return undefined;
    }
  }

  /** The item of a request that was sent, in any file; the file's if the request has none. */
  async itemOf({ file, key }: RequestSource): Promise<vscode.TestItem> {
    const item = this.fileItem(this.documents.uriOf(file));
    if (!this.loaded.has(item)) await this.load(item);
    return item.children.get(requestId(item, key)) ?? item;
  }

  private async reload(uri: vscode.Uri): Promise<void> {
    const item = this.fileItems.get(uri.toString());
    if (!item || !this.loaded.has(item)) return;
    const isListed = this.isListed && (await this.files.list()).some((listed) => listed.toString() === item.id);
    if (isListed || isOpen(item)) await this.load(item);
    else this.remove(item);
  }

  private fileItem(uri: vscode.Uri): vscode.TestItem {
    const known = this.fileItems.get(uri.toString());
    if (known) return known;
    const item = this.controller.createTestItem(uri.toString(), path.posix.basename(uri.path), uri);
    item.canResolveChildren = true;
    this.fileItems.set(item.id, item);
    this.siblingsOf(uri).add(item);
    return item;
  }

  /** The collection that a file or folder belongs in. Makes the folders above it. */
  private siblingsOf(uri: vscode.Uri): vscode.TestItemCollection {
    const root = vscode.workspace.getWorkspaceFolder(uri)?.uri;
    if (!root || root.path.length >= uri.path.length) return this.controller.items;
    const folder = vscode.Uri.joinPath(uri, '..');
    if (root.path.length >= folder.path.length && vscode.workspace.workspaceFolders?.length === 1)
      return this.controller.items;
    const siblings = this.siblingsOf(folder);
    const item =
      siblings.get(folder.toString()) ??
      this.controller.createTestItem(folder.toString(), path.posix.basename(folder.path), folder);
    siblings.add(item);
    return item.children;
  }

  private requestItem(
    file: vscode.TestItem,
    { lines }: HttpDocument,
    request: RequestNode,
    index: number,
  ): vscode.TestItem {
    const id = requestId(file, request.key);
    const target = `${request.method} ${urlAsWritten(request)}`.slice(0, LONGEST_LABEL);
    const name = displayName(request)?.slice(0, LONGEST_LABEL);
    const item = file.children.get(id) ?? this.controller.createTestItem(id, target, file.uri);
    item.label = plainText(name ?? target);
    item.description = name && plainText(target);
    item.sortText = String(index).padStart(5, '0');
    const end = lines.positionAt(request.end);
    item.range = new vscode.Range(lines.lineAt(request.requestLine.start), 0, end.line, end.character);
    return item;
  }

  /** Also removes the folders that this leaves empty. */
  private remove(item: vscode.TestItem): void {
    const { parent } = item;
    this.fileItems.delete(item.id);
    (parent?.children ?? this.controller.items).delete(item.id);
    if (parent?.children.size === 0) this.remove(parent);
  }
}

/** Only a request's id has a `#`, which the menus in package.json rely on. */
export function requestId(file: vscode.TestItem, key: string): string {
  return `${file.id}#${key.replaceAll('\0', ' ')}`;
}

function isOpen({ id, uri }: vscode.TestItem): boolean {
  if (uri && isOpenDocumentation(uri)) return false;
  return vscode.window.tabGroups.all.some(({ tabs }) =>
    tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === id),
  );
}
