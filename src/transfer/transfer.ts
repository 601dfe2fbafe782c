import type { Socket } from 'node:net';
import { ReqlineError } from '../errors';
import type { OutgoingRequest } from '../prepare/request';
import { Journey } from '../transport/journey';
import type { Transport } from '../transport/transport';
import { ChecksumError } from '../body/errors';
import type { TransferOptions } from './options';
import { draftOf, receive, type Received } from './receive';
import type { ReceivedBody, ReceivedResponse } from '../body/response';
import { Spool } from '../body/spool';

export interface TransferResult {
  /** Present beside an error too, once any head has arrived. */
  readonly response?: ReceivedResponse;
  readonly error?: ReqlineError;
  /** The socket of a 101 response under `keepUpgraded`, which is now the caller's to close. */
  readonly upgraded?: Socket;
  /** Gives up the first hold on the body. */
  release(this: void): void;
}

type Outcome = Received & Pick<TransferResult, 'upgraded'>;

/** Sends a request and resolves when its body has ended. An expected failure is in the result, never a rejection. */
export async function transfer(
  transport: Transport,
  request: OutgoingRequest,
  options: TransferOptions,
): Promise<TransferResult> {
  const journey = new Journey(options);
  try {
    const { response, error, upgraded }: Outcome = options.save
      ? await (await import('./download')).download({ transport, request, options, journey, target: options.save })
      : await fetchToSpool(transport, request, options, journey);
    return { response, error, upgraded, release: response.body.release };
  } catch (error) {
    if (!(error instanceof ReqlineError)) throw error;
    const lastHop = journey.hops.at(-1);
    const body = Spool.ofBytes(Buffer.alloc(0), 'partial');
    return { response: lastHop && draftOf(lastHop, journey, body), error, release: body.release };
  }
}

async function fetchToSpool(
  transport: Transport,
  request: OutgoingRequest,
  options: TransferOptions,
  journey: Journey,
): Promise<Outcome> {
  for (;;) {
    const arrival = await transport.send(request, options, journey);
    const { upgraded } = arrival;
    const { response, error } = await receive(arrival, journey, options, upgraded ? undefined : options.onResponse);
    if (!error)
      return { response, upgraded, error: options.sha256 ? await verify(response.body, options.sha256) : undefined };
    const delayMs = journey.retries.delayAfterFault(error);
    if (delayMs === undefined) return { response, error };
    response.body.release();
    await journey.retries.wait(delayMs, error.message);
  }
}

async function verify(body: ReceivedBody, expected: string): Promise<ReqlineError | undefined> {
  const hash = (await import('node:crypto')).createHash('sha256');
  try {
    for await (const chunk of body.chunks()) hash.update(chunk);
  } catch (error) {
    return error as ReqlineError;
  }
  const actual = hash.digest('hex');
  return actual === expected.toLowerCase() ? undefined : new ChecksumError(expected, actual);
}
