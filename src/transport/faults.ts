// Turns the errors of sockets and parsers into plain sentences: the address tried, and what to try next.
import { codeOf, messageOf, type TransferError } from '../errors';
import { formatBytes, formatDuration } from '../units';
import { ConnectError, ConnectionLostError, CutShortError, ProtocolError, TimeoutError, TlsError } from './errors';

export const MAX_HEAD_BYTES = 1_000_000;

export function connectFault(cause: unknown, place: string): ConnectError {
  return new ConnectError(`Could not connect to ${place}: ${connectReason(cause)}`, { cause });
}

function connectReason(cause: unknown): string {
  switch (codeOf(cause)) {
    case 'ECONNREFUSED':
      return 'the connection was refused. Check that the server is running and that the port is right.';
    case 'ENOTFOUND':
    case 'ENODATA':
      return 'the host name was not found. Check its spelling, and your network or VPN.';
    case 'EAI_AGAIN':
    case 'EAI_FAIL':
      return 'the host name was not found, because no name server answered. Check your network or VPN.';
    case 'ENETUNREACH':
    case 'EHOSTUNREACH':
    case 'EADDRNOTAVAIL':
      return 'there is no route to that address. Check your network or VPN.';
    case 'ETIMEDOUT':
      return 'the connection timed out. Check the address, and whether a firewall or proxy is in the way.';
    case 'ENOENT':
      return 'there is no such socket. Check the path, and that the server is running.';
    case 'EACCES':
    case 'EPERM':
      return 'permission is denied. Check your rights and your firewall.';
    case 'ECONNRESET':
      return 'the connection was reset. Check that the server is ready, then send again.';
    default:
      return `${messageOf(cause)}.`;
  }
}

export function connectTimeout(place: string, limitMs: number): TimeoutError {
  return new TimeoutError(
    `Connecting to ${place} timed out after ${formatDuration(limitMs)}. Check the address and your network, or allow longer with # @connection-timeout or # @timeout.`,
  );
}

export function idleTimeout(place: string, limitMs: number): TimeoutError {
  return new TimeoutError(
    `Timed out: ${place} was silent for ${formatDuration(limitMs)}. If the server needs longer, raise # @timeout.`,
  );
}

/** For a failure between connecting and the end of the response's head. */
export function headFault(cause: unknown, place: string, secure: boolean): TransferError {
  const code = codeOf(cause) ?? '';
  if (code === 'HPE_HEADER_OVERFLOW') {
    return new ProtocolError(`The headers from ${place} exceed the limit of ${formatBytes(MAX_HEAD_BYTES)}.`, {
      cause,
    });
  }
  if (code.startsWith('ERR_SSL_')) return handshakeFault(cause, place);
  const orTls = secure ? '' : ' If that port speaks TLS, use https://.';
  if (code.startsWith('HPE_')) {
    const advice = code === 'HPE_INVALID_CONSTANT' ? ` Check the port and the HTTP version.${orTls}` : '';
    return new ProtocolError(`The answer from ${place} is not valid HTTP/1.1: ${reasonOf(cause)}.${advice}`, { cause });
  }
  return new ConnectionLostError(
    `The connection to ${place} was reset or closed before a response arrived. Check the server's log, then send again.${orTls}`,
    { cause, remedies: [{ kind: 'sendAgain' }] },
  );
}

export function bodyFault(cause: unknown, place: string, received: number, expected?: number): TransferError {
  const exact = (bytes: number): string => bytes.toLocaleString('en');
  const amount = `${exact(received)}${expected === undefined ? '' : ` of ${exact(expected)}`} bytes`;
  if (codeOf(cause)?.startsWith('HPE_')) {
    return new ProtocolError(`The response from ${place} is malformed after ${amount}: ${reasonOf(cause)}.`, { cause });
  }
  return new CutShortError(
    `The response from ${place} was cut short after ${amount}. Check the server and your network, then send again.`,
    { cause, remedies: [{ kind: 'sendAgain' }] },
  );
}

export function handshakeFault(cause: unknown, place: string): TransferError {
  const code = codeOf(cause) ?? '';
  const detail = `${code} ${messageOf(cause)}`.replaceAll('_', ' ');
  if (/wrong version number|packet length too long|unknown protocol/i.test(detail)) {
    return new TlsError(`${place} does not speak TLS. Use http://, or check the port.`, { cause });
  }
  if (/alert (certificate|bad certificate|unknown ca|handshake failure)/i.test(detail)) {
    return new TlsError(
      `${place} refused the TLS handshake (${reasonOf(cause)}). If it needs a client certificate, name a valid one in reqline.certificates.`,
      { cause, remedies: [{ kind: 'openSetting', setting: 'reqline.certificates' }] },
    );
  }
  if (code === 'ECONNRESET' || code === 'EPIPE') {
    return new ConnectError(
      `${place} closed the connection during the TLS handshake. Check that the port speaks TLS, and whether it needs a client certificate.`,
      { cause },
    );
  }
  return new TlsError(`TLS with ${place} failed: ${reasonOf(cause)}.`, { cause });
}

/** Errors of OpenSSL and the HTTP parser carry a short reason beside a long message. */
export function reasonOf(error: unknown): string {
  const reason = error instanceof Error && 'reason' in error ? error.reason : undefined;
  return typeof reason === 'string'
    ? reason
    : (/SSL routines:[^:]*:([^:]+)/.exec(messageOf(error))?.[1] ?? messageOf(error));
}
