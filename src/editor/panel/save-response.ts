import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { SaveError } from '../../body/errors';
import { suggestFileName } from '../../body/file-name';
import { uniqueTag } from '../../body/file-owner';
import type { ReceivedResponse } from '../../body/response';
import { saveAtomically } from '../../transfer/save-file';
import { Spool } from '../../body/spool';
import { streamKindOf } from '../../body/stream-kind';
import { DECLARATION_BYTES } from '../../body/text';
import { CancelledError, messageOf } from '../../errors';
import { formatBytes } from '../../units';
import { kindOf } from '../../view/body-kind';
import { confirmBriefly } from './confirm-briefly';
import { editorFileName } from './editor-file-name';
import { headOf } from './response-head';

const QUIET_SAVE_BYTES = 20_000_000;

/** Asks where, starting in the folder of the request's file, then writes the body's exact bytes, whole or not at all. */
export async function saveResponse(
  response: ReceivedResponse,
  requestFile: string,
  part: 'body' | 'full',
): Promise<void> {
  const release = response.body.hold();
  try {
    const isStream = streamKindOf(response.contentType) !== undefined;
    const needsWhole = !isStream && response.body.state !== 'partial';
    if (!isStream && !needsWhole && !(await acceptsPart(response.body.size))) return;
    const target = await askWhere(response, requestFile, part);
    if (!target) return;
    const head = Buffer.from(part === 'full' ? headOf(response, '\r\n') : '');
    const isLong = response.body.size > QUIET_SAVE_BYTES || (needsWhole && response.body.state === 'arriving');
    const location = isLong ? vscode.ProgressLocation.Notification : vscode.ProgressLocation.Window;
    await vscode.window.withProgress({ location, title: 'Saving the response', cancellable: true }, (_, token) => {
      const stop = new AbortController();
      token.onCancellationRequested(() => stop.abort());
      return write(target, bytesOf(head, response, needsWhole, stop.signal), stop.signal);
    });
    confirmBriefly(`Saved ${path.posix.basename(target.path)}`);
  } finally {
    release();
  }
}

async function acceptsPart(size: number): Promise<boolean> {
  const question = `The body is not complete: only ${formatBytes(size)} arrived.`;
  return (await vscode.window.showWarningMessage(question, { modal: true }, 'Save this part')) !== undefined;
}

async function askWhere(
  response: ReceivedResponse,
  requestFile: string,
  part: 'body' | 'full',
): Promise<vscode.Uri | undefined> {
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? os.homedir();
  const folder = path.isAbsolute(requestFile) ? path.dirname(requestFile) : root;
  const name = await nameOf(response);
  return vscode.window.showSaveDialog({
    title: part === 'body' ? 'Save response body' : 'Save full response',
    defaultUri: vscode.Uri.file(path.join(folder, part === 'body' ? name : `${path.parse(name).name}.response.txt`)),
  });
}

/** A PDF is saved under the name that its card shows. */
async function nameOf(response: ReceivedResponse): Promise<string> {
  const head = await response.body.read(0, DECLARATION_BYTES);
  const isPdf = kindOf(response.contentType, head, 'utf-8') === 'pdf';
  return isPdf ? editorFileName(response, 'pdf', head) : suggestFileName(response);
}

/** A download is followed to its end; a stream, which may have none, is saved as far as it has come. */
async function* bytesOf(
  head: Buffer,
  { body }: ReceivedResponse,
  needsWhole: boolean,
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  if (head.length > 0) yield head;
  const source = needsWhole || body.state !== 'arriving' ? body : Spool.ofFile(await body.toFile(), body.size);
  yield* source.chunks(signal);
  if (needsWhole && body.state !== 'whole') throw new SaveError('The body was cut short, so nothing was saved.');
}

async function write(target: vscode.Uri, chunks: AsyncIterable<Buffer>, signal: AbortSignal): Promise<void> {
  if (target.scheme === 'file') {
    await saveAtomically({ path: target.fsPath, isFolder: false, overwrite: true }, chunks, signal);
    return;
  }
  // Another file system, such as the local one of a remote window, is reached only through VS Code.
  const staged = new Spool();
  const beside = vscode.Uri.joinPath(target, '..', `.reqline-${uniqueTag()}.part`);
  try {
    for await (const chunk of chunks) await staged.write(chunk);
    await staged.end();
    await vscode.workspace.fs.copy(vscode.Uri.file(await staged.toFile()), beside);
    signal.throwIfAborted();
    await vscode.workspace.fs.rename(beside, target, { overwrite: true });
  } catch (cause) {
    await vscode.workspace.fs.delete(beside).then(undefined, () => undefined);
    if (signal.aborted) throw new CancelledError();
    throw new SaveError(`Could not save to ${target.path}: ${messageOf(cause)}`, { cause });
  } finally {
    staged.release();
  }
}
