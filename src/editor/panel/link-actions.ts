import * as vscode from 'vscode';
import { CancelledError } from '../../errors';
import type { ToHost } from '../../panel/messages';
import { copy } from './clipboard';
import type { ExchangeState } from './exchange-state';
import { additionOf, followingOf } from './link-request';
import { urlOfLink } from './link-url';
import type { PanelServices } from './panel-services';
import { applyEdit } from './request-file';

/** Follows a link of a response, adds it to the request's file, or copies its whole URL. */
export async function actOnLink(
  { documents, sender }: PanelServices,
  { attempt, request: sent, response }: ExchangeState,
  { action, target, hop }: ToHost & { type: 'link' },
): Promise<void> {
  if (!sent || !response) throw new CancelledError();
  const url = urlOfLink(target, response.hops[hop ?? -1]?.sent.url ?? response.url);
  if (action === 'copy') return copy(url);
  const text = await vscode.workspace.openTextDocument(documents.uriOf(attempt.source.file));
  const file = documents.parse(text);
  const context = { session: await sender.session(), file, attempt, sent };
  if (action === 'follow')
    return sender.send([await followingOf(url, context)], { environment: { name: attempt.environment } });
  const edit = await additionOf(url, context);
  // Its offsets are those of the text that it was made for.
  if (documents.parse(text) !== file) throw new CancelledError();
  await applyEdit(text, edit, edit.insertions[0]?.offset ?? 0);
}
