import path from 'node:path';
import * as vscode from 'vscode';
import { suggestFileName } from '../body/file-name';
import { InputError } from '../errors';
import type { SaveTarget } from '../prepare/request';
import type { FoundRequest } from './anchors';
import { accessFor } from './environment-sets';
import type { Services } from './services';

/** Asks where "Send and save to file" puts the body. The dialog itself asks before it replaces a file. */
export async function askSaveTarget(
  { documents, environments, sender }: Services,
  { target }: FoundRequest,
): Promise<SaveTarget | undefined> {
  const session = await sender.session();
  // A request that cannot be resolved gets its error in the panel, when it is sent.
  const preview = await session
    .preview(target, { signal: new AbortController().signal, environment: environments.of(target.file) })
    .catch(() => undefined);
  const url =
    preview && !preview.request.url.includes('{{') ? preview.secrets.mask(preview.request.url) : 'http://localhost/';
  const name = suggestFileName({ url, headers: [], contentType: undefined });
  const folder = accessFor(documents, target.file).folderOf(target.file);
  const defaultUri = folder === undefined ? undefined : vscode.Uri.file(path.join(folder, name));
  const uri = await vscode.window.showSaveDialog({
    defaultUri,
    title: 'Save the response as',
    saveLabel: 'Send and save',
  });
  if (uri && uri.scheme !== 'file')
    throw new InputError(
      'A download is saved on the machine that sends the request. Choose a place there, or send first and use "Save response body".',
    );
  return uri && { path: uri.fsPath, isFolder: false, overwrite: true };
}
