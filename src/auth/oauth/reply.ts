import { headerValue } from '../../headers';
import { isRecord } from '../../prepare/settings';
import type { StatusAndHeaders } from '../../transport/exchange';
import { quote, SignInFailedError, SignInRefusedError } from './errors';

export interface Reply extends StatusAndHeaders {
  readonly url: string;
  readonly text: string;
}

/** The fields of a provider's reply. Throws its error, in its own words, whatever status that came with. */
export function readReply(id: string, { url, status, statusText, headers, text }: Reply): Record<string, unknown> {
  const fields = fieldsOf(text.trim());
  const isSuccess = status >= 200 && status < 300;
  const isRefusal = status >= 400 && status < 500 && status !== 408 && status !== 429;
  const { error, error_description: description, error_uri: uri, message } = fields ?? {};
  if (typeof error === 'string' && error !== '' && (isSuccess || isRefusal || error === 'slow_down')) {
    throw new SignInRefusedError(id, error, [description ?? message, uri], status);
  }
  if (isSuccess && fields) return fields;

  const statusLine = `${status} ${statusText}`.trim();
  const words = headerValue(headers, 'location') ?? (text.trim() || headerValue(headers, 'www-authenticate') || '');
  if (isRefusal) throw new SignInRefusedError(id, statusLine, [words], status);
  // A success in an unknown form may well hold a token, which could not be masked.
  const detail = isSuccess ? `, but as ${headerValue(headers, 'content-type') ?? 'text'}, not JSON.` : `: ${words}`;
  throw new SignInFailedError(id, quote(`${url} answered ${statusLine}${detail}`));
}

/** JSON whatever the Content-Type says, or the form encoding of some older providers. */
function fieldsOf(text: string): Record<string, unknown> | undefined {
  if (/^\w+=\S*$/.test(text)) return Object.fromEntries(new URLSearchParams(text));
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
