import { InputError, TransferError } from '../errors';

/** The server switched protocols, but not to a WebSocket that was asked for. */
export class HandshakeError extends TransferError {
  override readonly name = 'HandshakeError';
}

/** An open WebSocket broke, or ended before the request's steps were done. */
export class ConversationError extends TransferError {
  override readonly name = 'ConversationError';
}

export class MessageTooLargeError extends InputError {
  override readonly name = 'MessageTooLargeError';
}

/** RFC 6455, 7.4.1, and the IANA registry. */
const CLOSE_MEANINGS: Readonly<Record<number, string>> = {
  1002: 'protocol error',
  1003: 'unsupported data',
  1007: 'invalid data',
  1008: 'policy violation',
  1009: 'message too big',
  1010: 'missing extension',
  1011: 'internal error',
  1012: 'service restart',
  1013: 'try again later',
  1014: 'bad gateway',
};

export function closedWithError(code: number, reason: string): ConversationError {
  const meaning = CLOSE_MEANINGS[code];
  return new ConversationError(
    `The server closed the WebSocket with the error code ${code}${meaning ? ` (${meaning})` : ''}${reason && `: "${reason}"`}.`,
  );
}
