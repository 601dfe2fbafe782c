import * as vscode from 'vscode';
import { cached } from '../../cached';
import { messageOf } from '../../errors';
import { displayName, urlAsWritten } from '../../syntax/request-templates';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { isRequestRef, type FoundRequest, type RequestRef } from '../anchors';
import { chosenRequest } from '../chosen-request';
import { messageText, plainText } from '../plain-text';
import { showRequestFile, showRequestLine } from '../columns';
import { describeStatus } from '../results/status';
import type { Services } from '../services';
import { revealCommand, statusIcon, type TreeNode } from '../trees';

export type RequestItem = TreeNode & RequestRef;

/** A file, with the names between the folder being listed and itself. */
interface Below {
  readonly uri: vscode.Uri;
  readonly names: readonly string[];
}

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
/** With more files than this, each is read only when it is expanded. */
const MOST_FILES_EXPANDED = 5;

/** The workspace's request files as a tree. */
export class RequestsView {
  private readonly parsed = new Map<string, Promise<HttpDocument>>();

  constructor(
    private readonly services: Services,
    refresh: () => void,
  ) {
    const { context, results, environments, requestFiles } = services;
    context.subscriptions.push(
      results.onDidChange(refresh),
      environments.onDidChange(refresh),
      requestFiles.onDidChangeList(refresh),
      requestFiles.onDidChangeFile((uri) => this.parsed.delete(uri.toString()) && refresh()),
    );
  }

  async roots(): Promise<TreeNode[]> {
    const uris = await this.services.requestFiles.list();
    const below = uris.map((uri) => ({ uri, names: vscode.workspace.asRelativePath(uri).split('/') }));
    return this.nodesOf(below, uris.length <= MOST_FILES_EXPANDED ? Expanded : Collapsed);
  }

  /** The focus stays in the view, for its keys. */
  async open(item: RequestItem): Promise<void> {
    const { target } = await this.reveal(item, true);
    await this.services.results.show(target.file, item.requestId);
  }

  async edit(item: RequestItem | TreeNode): Promise<void> {
    if (isRequestRef(item)) await this.reveal(item, false);
    else if (item.resourceUri) await showRequestFile(item.resourceUri, { preview: false });
  }

  private async reveal(item: RequestRef, preserveFocus: boolean): Promise<FoundRequest> {
    const found = await chosenRequest(this.services, item);
    const { text, request } = found;
    await showRequestLine(text.uri, text.positionAt(request.requestLine.start).line + 1, preserveFocus);
    return found;
  }

  private nodesOf(files: readonly Below[], state: vscode.TreeItemCollapsibleState): TreeNode[] {
    const folders = new Map<string, Below[]>();
    for (const {
      uri,
      names: [first = '', ...rest],
    } of files) {
      if (rest.length > 0) cached(folders, first, () => []).push({ uri, names: rest });
    }
    const here = files.filter(({ names }) => names.length === 1);
    return [
      ...[...folders].map(([name, inside]) => this.folderNode(name, inside, state)),
      ...here.map(({ uri }) => this.fileNode(uri, state)),
    ];
  }

  /** A folder that holds only one other folder shares its row, as in the Explorer. */
  private folderNode(label: string, inside: readonly Below[], state: vscode.TreeItemCollapsibleState): TreeNode {
    const [{ uri, names }] = inside as [Below];
    if (inside.every((file) => file.names.length > 1 && file.names[0] === names[0])) {
      return this.folderNode(
        `${label}/${names[0]}`,
        inside.map((file) => ({ ...file, names: file.names.slice(1) })),
        state,
      );
    }
    const resourceUri = vscode.Uri.joinPath(uri, ...names.map(() => '..'));
    return {
      id: resourceUri.toString(),
      label,
      resourceUri,
      iconPath: vscode.ThemeIcon.Folder,
      collapsibleState: state,
      contextValue: 'reqline.folder',
      children: () => this.nodesOf(inside, state),
    };
  }

  private fileNode(uri: vscode.Uri, collapsibleState: vscode.TreeItemCollapsibleState): TreeNode {
    const children = async (): Promise<TreeNode[]> => {
      try {
        const document = await cached(this.parsed, uri.toString(), () => this.services.requestFiles.parse(uri));
        return document.requests.map((request) => this.requestNode(uri, document, request));
      } catch (error) {
        return [
          {
            label: messageText(messageOf(error)),
            iconPath: new vscode.ThemeIcon('error'),
            command: revealCommand(uri, 1),
          },
        ];
      }
    };
    return {
      id: uri.toString(),
      resourceUri: uri,
      iconPath: vscode.ThemeIcon.File,
      collapsibleState,
      contextValue: 'reqline.file',
      children,
    };
  }

  private requestNode(uri: vscode.Uri, document: HttpDocument, request: RequestNode): RequestItem {
    const { documents, ids, results } = this.services;
    const { method, title } = request;
    const file = documents.fileOf(uri);
    const ref = { uri, requestId: ids.idOf(file, document, request) };
    const status = results.statusOf(file, document, request);
    return {
      ...ref,
      id: `${uri.toString()}\n${ref.requestId}`,
      label: `${method} ${plainText(title?.text ?? displayName(request) ?? urlAsWritten(request))}`,
      description: status && status.state !== 'sending' ? describeStatus(status) : undefined,
      tooltip: `${method} ${urlAsWritten(request)}`,
      iconPath: statusIcon(status),
      contextValue: `reqline.request${status ? (status.state === 'sending' ? '.sending' : '.sent') : ''}`,
      command: { title: 'Open', command: 'reqline.openTreeItem', arguments: [ref] },
    };
  }
}
