import type { Socket } from 'node:net';
import { type ReceivedResponse, SOCKET_LOG_TYPE } from '../body/response';
import { transfer, type TransferResult } from '../transfer/transfer';
import { ReqlineError } from '../errors';
import type { OutgoingRequest } from '../prepare/request';
import type { Transport } from '../transport/transport';
import { checkSize, Conversation } from './conversation';
import { HandshakeError } from './errors';
import { acceptHandshake, handshakeRequest } from './handshake';
import { holdConversation } from './listening';
import type { ConverseOptions } from './options';

const UNATTENDED_PATIENCE_MS = 10_000;

/** Opens a WebSocket and resolves when it has closed. An expected failure is in the result, never a rejection. */
export async function converse(
  transport: Transport,
  request: OutgoingRequest,
  options: ConverseOptions,
): Promise<TransferResult> {
  let opening: TransferResult = { release: () => undefined };
  try {
    for (const step of options.steps) if (step.kind === 'send') checkSize(step.data);
    // A refusal is shown like any response, and has no messages to count.
    const stopAfter = options.stopAfter && { ms: options.stopAfter.ms };
    const handshake = { ...options, idleTimeoutMs: patienceOf(options), stopAfter, keepUpgraded: true };
    opening = await transfer(transport, handshakeRequest(request), handshake);
    const { response, upgraded } = opening;
    if (!response || opening.error) return opening;
    if (!upgraded) {
      options.onNote?.(`No WebSocket was opened: the server answered ${response.status}, not 101.`);
      return opening;
    }
    const result = await talkOn(upgraded, response, options);
    opening.release();
    return result;
  } catch (error) {
    opening.upgraded?.destroy();
    if (error instanceof ReqlineError) return { response: opening.response, error, release: opening.release };
    opening.release();
    throw error;
  }
}

async function talkOn(socket: Socket, opening: ReceivedResponse, options: ConverseOptions): Promise<TransferResult> {
  if (socket.destroyed) throw new HandshakeError('The server closed the connection right after the handshake.');
  const client = acceptHandshake(socket, opening.hops.at(-1)?.sent.headers ?? [], opening.headers);
  const talk = new Conversation(client, options.stopAfter?.events);
  const { body } = talk.log;
  const bytesBefore = socket.bytesRead - socket.readableLength;
  const response = {
    ...opening,
    url: opening.url.replace(/^http/, 'ws'),
    body,
    contentType: SOCKET_LOG_TYPE,
    channel: talk,
  };
  options.signal.addEventListener('abort', talk.cancel);
  try {
    if (options.signal.aborted) talk.cancel();
    options.onResponse?.(response);
    await holdConversation(talk, options, patienceOf(options));
  } catch (fault) {
    talk.fail(fault);
  }
  await talk.closed;
  options.signal.removeEventListener('abort', talk.cancel);
  await talk.log.end(talk.error ? 'partial' : 'whole');
  response.transferredBytes = socket.bytesRead - bytesBefore;
  return { response, error: talk.error ?? talk.closeError, release: body.release };
}

function patienceOf({ idleTimeoutMs, keepOpen }: ConverseOptions): number {
  return idleTimeoutMs || (keepOpen ? 0 : UNATTENDED_PATIENCE_MS);
}
