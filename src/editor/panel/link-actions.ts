import { CancelledError } from '../../errors';
import type { ToHost } from '../../panel/messages';
import { copy } from './clipboard';
import type { ExchangeState } from './exchange-state';
import { additionOf, followingOf } from './link-request';
import { LinkError, urlOfLink } from './link-url';
import type { PanelServices } from './panel-services';
import { applyEdit, presentFileOf } from './request-file';

/** Follows a link of a response, adds it to the request's file, or copies its whole URL. */
export async function actOnLink(
  services: PanelServices,
  { attempt, request: sent, response }: ExchangeState,
  { action, target, hop }: ToHost & { type: 'link' },
): Promise<void> {
  if (!sent || !response) throw new CancelledError();
  const url = urlOfLink(target, response.hops[hop ?? -1]?.sent.url ?? response.url);
  if (action === 'copy') return copy(url);
  const { documents, sender } = services;
  const { text, ...present } = await presentFileOf(services, attempt.source);
  const context = { ...present, session: await sender.session(), attempt, sent };
  if (action === 'follow')
    return sender.send([await followingOf(url, context)], { environment: { name: attempt.environment } });
  if (!text) throw new LinkError('The file of this request is gone, so the link cannot be added to it.');
  const edit = await additionOf(url, context);
  // Its offsets are those of the text that it was made for.
  if (documents.parse(text) !== present.file) throw new LinkError('The file has just changed. Add the link again.');
  await applyEdit(text, edit, edit.insertions[0]?.offset ?? 0);
}
