import type { Hash } from 'node:crypto';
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

const HEAD_PATIENCE_MS = 10_000;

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
  given: TransferOptions,
): Promise<TransferResult> {
  const options = withPatience(given);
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

/** A request with a time limit must end, also if its head never comes. Once that has, the limit is up sooner than this. */
function withPatience(options: TransferOptions): TransferOptions {
  const limitMs = options.stopAfter?.ms;
  return limitMs && !options.idleTimeoutMs ? { ...options, idleTimeoutMs: limitMs + HEAD_PATIENCE_MS } : options;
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
    const { response, error, passage } = await receive(arrival, journey, options, upgraded ? undefined : options);
    if (!error) {
      const mismatch = options.sha256 ? await verify(response.body, options.sha256, passage?.hash) : undefined;
      return { response, upgraded, error: mismatch };
    }
    const delayMs = journey.retries.delayAfterFault(error);
    if (delayMs === undefined) return { response, error };
    if (passage?.hasBegun) {
      options.onNote?.('Not retried: a part of the body has been piped, and would be repeated.');
      return { response, error };
    }
    response.body.release();
    await journey.retries.wait(delayMs, error.message);
  }
}

/** `passed` has had the bytes of a body that went to an outlet. */
async function verify(body: ReceivedBody, expected: string, passed?: Hash): Promise<ReqlineError | undefined> {
  const hash = passed ?? (await import('node:crypto')).createHash('sha256');
  try {
    if (!passed) for await (const chunk of body.chunks()) hash.update(chunk);
  } catch (error) {
    return error as ReqlineError;
  }
  const actual = hash.digest('hex');
  return actual === expected.toLowerCase() ? undefined : new ChecksumError(expected, actual);
}
