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
