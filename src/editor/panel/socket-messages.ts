import { InputError, messageOf } from '../../errors';
import type { Scope } from '../../prepare/variables/scope';
import { resolveTypedMessage } from '../../run/typed-message';
import type { ExchangeState } from './exchange-state';
import type { PanelServices } from './panel-services';
import { presentFileOf } from './request-file';
import { placeOfSent } from './sent-place';

/** Sends what was typed in the panel on a WebSocket. */
export async function sendTypedMessage(
  services: PanelServices,
  { attempt, response }: ExchangeState,
  text: string,
): Promise<void> {
  const { source, environment, secrets } = attempt;
  const present = async (): Promise<Scope> => {
    const file = await presentFileOf(services, source);
    const { document, request } = placeOfSent(file, source);
    const options = { environment, signal: new AbortController().signal };
    return (await services.sender.session()).scopeAt({ file: file.path, document }, request.requestLine.start, options);
  };
  const message = await resolveTypedMessage(text, attempt, present).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(secrets.mask(messageOf(error))) : error;
  });
  await response?.channel?.send(message);
}
