import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { suggestFileName } from '../../body/file-name';
import { isOwnerDead, ownerTag } from '../../body/file-owner';
import type { ReceivedResponse } from '../../body/response';
import { formattedExtension, writeFormatted } from '../../view/write-formatted';
import { headOf } from './response-head';

const FOLDER_NAME = /^reqline-(\w+-\d+)-editor-/;

/** Responses in plain editors. Each is a temporary file, which lasts as long as a tab shows it. */
export class ResponseEditors implements vscode.Disposable {
  /** By URI. */
  private readonly files = new Map<string, string>();
  private readonly subscription = vscode.window.tabGroups.onDidChangeTabs(() => this.deleteClosed());
  private column: vscode.ViewColumn | undefined;
  private lastCall = 0;

  constructor() {
    void sweepLeftovers();
  }

  /** The formatted body alone, in its own language. */
  async openBody(response: ReceivedResponse, viewColumn: vscode.ViewColumn | undefined): Promise<void> {
    const release = response.body.hold();
    try {
      const file = await this.write(response, await formattedExtension(response.body, response.contentType), '');
      await this.open(file, { viewColumn, preview: false });
    } finally {
      release();
    }
  }

  /** Status, headers and body, in place of the last response and without taking the focus. */
  async showWhole(response: ReceivedResponse): Promise<void> {
    const call = ++this.lastCall;
    const release = response.body.hold();
    const file = await this.write(response, '.response.http', headOf(response, '\n')).finally(release);
    if (call !== this.lastCall) return deleteFolder(path.dirname(file));
    const viewColumn = this.column ?? vscode.ViewColumn.Beside;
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
  }

  private async write(response: ReceivedResponse, extension: string, preamble: string): Promise<string> {
    const folder = await fs.promises.mkdtemp(path.join(os.tmpdir(), `reqline-${ownerTag()}-editor-`));
    const file = path.join(folder, path.parse(suggestFileName(response)).name + extension);
    try {
      await writeFormatted(response.body, response.contentType, file, preamble);
      return file;
    } catch (error) {
      await deleteFolder(folder);
      throw error;
    }
  }

  /** By command, since the API's own way refuses a document over 50 MB. */
  private async open(file: string, options: vscode.TextDocumentShowOptions): Promise<void> {
    const uri = vscode.Uri.file(file);
    try {
      await vscode.commands.executeCommand('vscode.openWith', uri, 'default', options);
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

function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

function urisOf({ input }: vscode.Tab): string[] {
  if (input instanceof vscode.TabInputTextDiff) return [input.original.toString(), input.modified.toString()];
  return input instanceof vscode.TabInputText ? [input.uri.toString()] : [];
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
