import fs from 'node:fs';
import type { ReceivedResponse } from '../body/response';
import { selectValue } from '../body/select';
import { Spool } from '../body/spool';
import { headerValue, headerValues } from '../headers';
import { LimitError, VariableError } from '../prepare/errors';
import { LARGEST_EXPANSION } from '../prepare/limits';
import type { OutgoingRequest } from '../prepare/request';
import type { Piece } from '../prepare/variables/pieces';
import type { ExchangeReference } from '../syntax/placeholders';
import { formatBytes } from '../units';
import { cookieSetBy } from './cookie-value';

/** The text that `{{name.response.body.$.id}}` and its kin stand for. */
export async function exchangeValue(
  reference: ExchangeReference,
  request: OutgoingRequest,
  response: ReceivedResponse,
  signal: AbortSignal,
): Promise<Piece> {
  const { request: name, side, part, selector } = reference;
  const headers = side === 'response' ? response.headers : (response.hops[0]?.sent.headers ?? request.headers);
  const status =
    side === 'response' && response.status >= 400
      ? ` It answered ${response.status} ${response.statusText}`.trimEnd() + '.'
      : '';
  if (part !== 'body' && part !== 'headers') {
    const text = cookieSetBy(response, selector);
    if (text === undefined) throw new VariableError(`The response of ${name} sets no cookie "${selector}".${status}`);
    return { text, origin: 'response' };
  }
  if (part === 'headers') {
    const header = selector.replace(/^\$\./, '');
    const values = headerValues(headers, header);
    if (values.length === 0) throw new VariableError(`The ${side} of ${name} has no header "${header}".${status}`);
    return { text: values.join(', '), origin: 'response' };
  }
  const release = response.body.hold();
  try {
    const holder =
      side === 'response'
        ? response
        : { body: Spool.ofBytes(await bytesOf(request)), contentType: headerValue(headers, 'Content-Type') };
    const value = await selectValue(holder, selector || '*', signal).catch((error: unknown) => {
      if (error instanceof Error) error.message = `In the ${side} of ${name}: ${error.message}${status}`;
      throw error;
    });
    if (value === undefined)
      throw new VariableError(`The ${side} body of ${name} has nothing at ${selector}.${status}`);
    return { ...value, origin: 'response' };
  } finally {
    release();
  }
}

async function bytesOf({ body }: OutgoingRequest): Promise<Buffer> {
  if (body && body.length > LARGEST_EXPANSION)
    throw new LimitError(`A request body over ${formatBytes(LARGEST_EXPANSION)} cannot be used as a value.`);
  return Buffer.concat(
    await Promise.all(
      (body?.parts ?? []).map(async (part) => ('bytes' in part ? part.bytes : fs.promises.readFile(part.file))),
    ),
  );
}
