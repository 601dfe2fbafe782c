import { TransferError } from '../errors';

/** No connection was made, so nothing was sent. */
export class ConnectError extends TransferError {
  override readonly name = 'ConnectError';
}

/** The connection ended before the head of a response was complete. */
export class ConnectionLostError extends TransferError {
  override readonly name: string = 'ConnectionLostError';
}

/** A kept-alive connection ended with no sign of an answer, as when the server had just closed it. */
export class StaleConnectionError extends ConnectionLostError {
  override readonly name = 'StaleConnectionError';
}

/** HTTP/2 guarantees that the server did not act on the request, so any method may be repeated (RFC 9113, 8.7). */
export class UnprocessedError extends ConnectionLostError {
  override readonly name = 'UnprocessedError';
}

/** The body of a response ended early. */
export class CutShortError extends TransferError {
  override readonly name = 'CutShortError';
}

export class TimeoutError extends TransferError {
  override readonly name = 'TimeoutError';
}

/** The handshake failed, or the server's certificate is not trusted. */
export class TlsError extends TransferError {
  override readonly name = 'TlsError';
}

export class ProxyError extends TransferError {
  override readonly name = 'ProxyError';
}

/** The answer is not valid HTTP. */
export class ProtocolError extends TransferError {
  override readonly name = 'ProtocolError';
}

export class RedirectError extends TransferError {
  override readonly name = 'RedirectError';
}

/** A file of the request's body could not be sent as it was. */
export class UploadError extends TransferError {
  override readonly name = 'UploadError';
}
