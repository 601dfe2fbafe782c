import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { isOwnerDead, ownerTag } from '../../body/file-owner';
import type { ReceivedResponse } from '../../body/response';
import { formatBytes } from '../../units';
import { isBinary } from '../../view/body-kind';
import { formattedExtension, writeFormatted } from '../../view/write-formatted';
import { nextColumn } from '../columns';
import { writeEditorFile, type EditorFile } from './editor-file';
import { editorStem } from './editor-file-name';
import { headOf } from './response-head';
import { RESPONSE_EXTENSION } from './view-type';

const QUIET_BYTES = 20_000_000;
const FOLDER_NAME = /^reqline-(\w+-\d+)-editor-/;

/** Responses in plain editors. Each is a temporary file, which lasts as long as a tab shows it. */
export class ResponseEditors implements vscode.Disposable {
  /** By URI. */
  private readonly files = new Map<string, string>();
  /** Another program may read these for as long as the window is open. */
  private readonly handedOver: string[] = [];
  private readonly subscription = vscode.window.tabGroups.onDidChangeTabs(() => this.deleteClosed());
  private column: vscode.ViewColumn | undefined;
  private lastCall = 0;

  constructor() {
    void sweepLeftovers();
  }

  /** The body alone, under its own extension. Text always opens as text, whatever the server has named it. */
  async openBody(
    response: ReceivedResponse,
    viewColumn: vscode.ViewColumn | undefined,
    encoding?: string,
  ): Promise<void> {
    await this.openWritten(await writeBody(response, encoding), viewColumn);
  }

  /** The only file that is ever handed to the system: one that is a PDF by its bytes, and is named so. */
  async openPdf(response: ReceivedResponse, viewColumn: vscode.ViewColumn | undefined): Promise<void> {
    const isLocal = vscode.env.uiKind === vscode.UIKind.Desktop && vscode.env.remoteName === undefined;
    // The extensions on the user's side of a remote window cannot be listed from here, so the file is opened anyway.
    if (!isLocal && !hasPdfEditor())
      void vscode.window.showInformationMessage('A remote window needs an extension that shows PDF. Or save the file.');
    const written = await writeBody(response);
    if (written.kind !== 'pdf' || !isLocal || hasPdfEditor()) return this.openWritten(written, viewColumn);
    this.handedOver.push(written.file);
    await vscode.env.openExternal(vscode.Uri.file(written.file));
  }

  /** Status, headers and body, in place of the last response and without taking the focus. */
  async showWhole(response: ReceivedResponse): Promise<void> {
    const call = ++this.lastCall;
    const release = response.body.hold();
    const file = await this.write(response, RESPONSE_EXTENSION, headOf(response, '\n')).finally(release);
    if (call !== this.lastCall) return deleteFolder(path.dirname(file));
    const viewColumn = this.column ?? nextColumn();
    await this.open(file, { viewColumn, preview: true, preserveFocus: true });
    const uri = vscode.Uri.file(file).toString();
    this.column = allTabs().find((tab) => urisOf(tab).includes(uri))?.group.viewColumn;
  }

  /** Two formatted bodies in the diff editor. */
  async compare(left: ReceivedResponse, right: ReceivedResponse, title: string): Promise<void> {
    const files: string[] = [];
    try {
      for (const response of [left, right]) {
        files.push(await this.write(response, await formattedExtension(response.body, response.contentType), ''));
      }
      await vscode.commands.executeCommand('vscode.diff', ...files.map((file) => vscode.Uri.file(file)), title);
    } finally {
      for (const file of files) this.files.set(vscode.Uri.file(file).toString(), file);
    }
  }

  dispose(): void {
    this.subscription.dispose();
    for (const file of this.files.values()) fs.rmSync(path.dirname(file), { recursive: true, force: true });
    for (const file of this.handedOver) void deleteFolder(path.dirname(file));
  }

  private async write(response: ReceivedResponse, extension: string, preamble: string): Promise<string> {
    const folder = await newFolder();
    const file = path.join(folder, editorStem(response) + extension);
    try {
      await writeFormatted(response.body, response.contentType, file, preamble);
      return file;
    } catch (error) {
      await deleteFolder(folder);
      throw error;
    }
  }

  private openWritten({ file, kind, encoding }: EditorFile, viewColumn: vscode.ViewColumn | undefined): Promise<void> {
    return this.open(file, { viewColumn, preview: false }, { encoding, usesViewer: isBinary(kind) });
  }

  /** By command, since the API's own way refuses a document over 50 MB. */
  private async open(
    file: string,
    options: vscode.TextDocumentShowOptions,
    { encoding, usesViewer }: { encoding?: string; usesViewer?: boolean } = {},
  ): Promise<void> {
    const uri = vscode.Uri.file(file);
    try {
      if (encoding) await vscode.workspace.openTextDocument(uri, { encoding });
      if (usesViewer) await vscode.commands.executeCommand('vscode.open', uri, options);
      else await vscode.commands.executeCommand('vscode.openWith', uri, 'default', options);
    } finally {
      this.files.set(uri.toString(), file);
    }
  }

  private deleteClosed(): void {
    const open = new Set(allTabs().flatMap(urisOf));
    for (const [uri, file] of this.files) {
      if (!open.has(uri) && this.files.delete(uri)) void deleteFolder(path.dirname(file));
    }
    if (this.files.size === 0) this.column = undefined;
  }
}

function newFolder(): Promise<string> {
  return fs.promises.mkdtemp(path.join(os.tmpdir(), `reqline-${ownerTag()}-editor-`));
}

async function writeBody(response: ReceivedResponse, encoding?: string): Promise<EditorFile> {
  const { body } = response;
  const release = body.hold();
  const isLong = body.size > QUIET_BYTES || body.state === 'arriving';
  const location = isLong ? vscode.ProgressLocation.Notification : vscode.ProgressLocation.Window;
  let folder: string | undefined;
  try {
    const written = await vscode.window.withProgress(
      { location, title: 'Opening the response', cancellable: true },
      async (_, token) => {
        const stop = new AbortController();
        token.onCancellationRequested(() => stop.abort());
        return writeEditorFile(response, (folder = await newFolder()), encoding, stop.signal);
      },
    );
    if (isBinary(written.kind) && body.state === 'partial') {
      void vscode.window.showWarningMessage(`The file is not complete: only ${formatBytes(body.size)} arrived.`);
    }
    return written;
  } catch (error) {
    if (folder) await deleteFolder(folder);
    throw error;
  } finally {
    release();
  }
}

function hasPdfEditor(): boolean {
  return vscode.extensions.all.some(({ packageJSON }) => {
    const editors = (packageJSON as { contributes?: { customEditors?: unknown } }).contributes?.customEditors;
    return /\.pdf"/i.test(JSON.stringify(editors ?? []));
  });
}

function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

function urisOf({ input }: vscode.Tab): string[] {
  if (input instanceof vscode.TabInputTextDiff) return [input.original.toString(), input.modified.toString()];
  return input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom ? [input.uri.toString()] : [];
}

/** What cannot be deleted now is swept once this process has ended. */
function deleteFolder(folder: string): Promise<void> {
  return fs.promises.rm(folder, { recursive: true, force: true }).catch(() => undefined);
}

async function sweepLeftovers(): Promise<void> {
  for (const name of await fs.promises.readdir(os.tmpdir()).catch(() => [])) {
    const owner = FOLDER_NAME.exec(name)?.[1];
    if (owner && isOwnerDead(owner)) await deleteFolder(path.join(os.tmpdir(), name));
  }
}
