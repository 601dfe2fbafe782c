import * as vscode from 'vscode';
import { InputError, messageOf } from '../../errors';
import { decodeFile } from '../../prepare/decode';
import { LARGEST_TEXT_FILE } from '../../prepare/limits';
import { parse } from '../../syntax/parser';
import { isRestructuredText } from '../../syntax/restructured-text';
import type { HttpDocument } from '../../syntax/tree';
import { formatBytes } from '../../units';

interface DocumentParser {
  parse(document: vscode.TextDocument): HttpDocument;
  fileOf(uri: vscode.Uri): string;
}

const REQUEST_FILE = /\.(http|rest)$/;
/** `.idea` has JetBrains' log of sent requests, which is an `.http` file too. */
const IGNORED_FOLDERS = ['node_modules', '.git', '.idea'];
const MOST_FILES = 10_000;
const READ_AT_ONCE = 32;
const SETTLE_MS = 200;

/**
 * The workspace's request files. It searches on the first `list()`, and reads a file only when asked, or to tell
 * whether a `.rest` file is reStructuredText.
 */
export class WorkspaceFiles implements vscode.Disposable {
  private readonly listChanged = new vscode.EventEmitter<void>();
  private readonly fileChanged = new vscode.EventEmitter<vscode.Uri>();
  /** A file came or went. */
  readonly onDidChangeList = this.listChanged.event;
  /** What `parse` gives for a request document has changed, on disk or in an editor. Fires after typing pauses. */
  readonly onDidChangeFile = this.fileChanged.event;

  private readonly subscriptions: vscode.Disposable[];
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private listing: Promise<readonly vscode.Uri[]> | undefined;

  constructor(private readonly documents: DocumentParser) {
    // A folder that is moved or deleted gives one event, for the folder, so a narrower pattern would miss it.
    const watcher = vscode.workspace.createFileSystemWatcher('**/*');
    const onDocument = ({ uri, languageId }: vscode.TextDocument): void => {
      if (languageId === 'http' || REQUEST_FILE.test(uri.path)) this.noteChange(uri);
    };
    this.subscriptions = [
      watcher,
      watcher.onDidCreate((uri) => void this.noteCreation(uri)),
      watcher.onDidDelete((uri) => void this.noteDeletion(uri)),
      watcher.onDidChange((uri) => REQUEST_FILE.test(uri.path) && this.noteChange(uri)),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.searchSoon()),
      vscode.workspace.onDidChangeTextDocument(
        (event) => event.contentChanges.length > 0 && onDocument(event.document),
      ),
      vscode.workspace.onDidCloseTextDocument(onDocument),
      this.listChanged,
      this.fileChanged,
    ];
  }

  /** Sorted by path. */
  list(): Promise<readonly vscode.Uri[]> {
    return (this.listing ??= search());
  }

  /** The editor's text if the file is open, else the text on disk. Throws an InputError if it cannot be read. */
  async parse(uri: vscode.Uri): Promise<HttpDocument> {
    const open = openDocument(uri);
    if (open) return this.documents.parse(open);
    const text = decodeFile(await read(uri), this.documents.fileOf(uri));
    return parse(isRestructuredText(uri.path, text) ? '' : text);
  }

  /** Searches again, for changes that no watcher saw. */
  async refresh(): Promise<void> {
    const before = await this.listing;
    const after = await (this.listing = search());
    if (before?.join('\n') !== after.join('\n')) this.listChanged.fire();
  }

  dispose(): void {
    for (const timer of this.timers.values()) clearTimeout(timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async noteCreation(uri: vscode.Uri): Promise<void> {
    const isRequestFile = REQUEST_FILE.test(uri.path);
    // Saving by a rename shows as a creation.
    if (isRequestFile) this.noteChange(uri);
    if (!this.listing || isIgnored(uri)) return;
    if (isRequestFile || (await isFolder(uri))) this.searchSoon();
  }

  private async noteDeletion({ path }: vscode.Uri): Promise<void> {
    const folder = `${path}/`;
    if ((await this.listing)?.some((uri) => uri.path === path || uri.path.startsWith(folder))) this.searchSoon();
  }

  private noteChange(uri: vscode.Uri): void {
    this.afterPause(uri.toString(), () => {
      this.fileChanged.fire(uri);
      if (uri.scheme === 'file' && uri.path.endsWith('.rest')) void this.noteKind(uri);
    });
  }

  /** An edit can turn reStructuredText into requests, and back. */
  private async noteKind(uri: vscode.Uri): Promise<void> {
    if (!this.listing || isIgnored(uri) || !vscode.workspace.getWorkspaceFolder(uri)) return;
    const isListed = (await this.listing).some(({ path }) => path === uri.path);
    if (isListed === (await isDocumentation(uri))) this.searchSoon();
  }

  private searchSoon(): void {
    if (this.listing) this.afterPause('search', () => void this.refresh());
  }

  private afterPause(key: string, action: () => void): void {
    clearTimeout(this.timers.get(key));
    const timer = setTimeout(() => {
      this.timers.delete(key);
      action();
    }, SETTLE_MS);
    this.timers.set(key, timer);
  }
}

async function search(): Promise<vscode.Uri[]> {
  const found = await vscode.workspace.findFiles(
    '**/*.{http,rest}',
    `**/{${IGNORED_FOLDERS.join(',')}}/**`,
    MOST_FILES,
  );
  const collator = new Intl.Collator('en', { numeric: true });
  const requestFiles: vscode.Uri[] = [];
  for (let from = 0; from < found.length; from += READ_AT_ONCE) {
    const some = found.slice(from, from + READ_AT_ONCE);
    const verdicts = await Promise.all(some.map(isDocumentation));
    requestFiles.push(...some.filter((_, index) => !verdicts[index]));
  }
  return requestFiles.sort((left, right) => collator.compare(left.path, right.path));
}

/** A file that cannot be read stays in the list, where its error shows. */
async function isDocumentation(uri: vscode.Uri): Promise<boolean> {
  if (!uri.path.endsWith('.rest')) return false;
  const text = openDocument(uri)?.getText() ?? (await read(uri).then(String, () => ''));
  return isRestructuredText(uri.path, text);
}

/** True of reStructuredText that an editor has open, which has the HTTP language by its extension. */
export function isOpenDocumentation(uri: vscode.Uri): boolean {
  return uri.path.endsWith('.rest') && isRestructuredText(uri.path, openDocument(uri)?.getText() ?? '');
}

function openDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

function isIgnored(uri: vscode.Uri): boolean {
  const names = vscode.workspace.asRelativePath(uri, false).split('/');
  return names.some((name) => IGNORED_FOLDERS.includes(name));
}

function isFolder(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    ({ type }) => (type & vscode.FileType.Directory) !== 0,
    () => false,
  );
}

async function read(uri: vscode.Uri): Promise<Buffer> {
  const name = vscode.workspace.asRelativePath(uri);
  try {
    const { size } = await vscode.workspace.fs.stat(uri);
    if (size <= LARGEST_TEXT_FILE) return Buffer.from(await vscode.workspace.fs.readFile(uri));
  } catch (error) {
    throw new InputError(`${name} cannot be read: ${messageOf(error)}`, { cause: error });
  }
  throw new InputError(`${name} is larger than the limit of ${formatBytes(LARGEST_TEXT_FILE)}.`);
}
