import { createHash, randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import type { WebSocket } from 'ws';
import { type Header, headerValue, headerValues, withHeader } from '../headers';
import type { OutgoingRequest } from '../prepare/request';
import { clientOn } from './client';
import { HandshakeError } from './errors';

const ACCEPT_SUFFIX = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';

/** The opening request of RFC 6455. The transport sends it, so all that applies to other requests applies to it. */
export function handshakeRequest(request: OutgoingRequest): OutgoingRequest {
  let headers = withHeader(withHeader(request.headers, 'Connection', 'Upgrade'), 'Upgrade', 'websocket');
  headers = withHeader(headers, 'Sec-WebSocket-Version', '13');
  const key = headerValue(headers, 'sec-websocket-key') ?? randomBytes(16).toString('base64');
  headers = withHeader(headers, 'Sec-WebSocket-Key', key);
  const url = request.url.replace(/^ws/i, 'http');
  return { method: 'GET', url, headers, version: '1.1', socketPath: request.socketPath };
}

/** Checks the headers of a 101 response, and speaks WebSocket on its socket from the next tick on. */
export function acceptHandshake(socket: Socket, sent: readonly Header[], received: readonly Header[]): WebSocket {
  const key = headerValue(sent, 'sec-websocket-key') ?? '';
  const accept = createHash('sha1').update(`${key}${ACCEPT_SUFFIX}`).digest('base64');
  if (headerValue(received, 'upgrade')?.toLowerCase() !== 'websocket') {
    throw new HandshakeError('The server switched to another protocol than WebSocket.');
  }
  if (headerValue(received, 'sec-websocket-accept') !== accept) {
    throw new HandshakeError("The server's Sec-WebSocket-Accept does not match the key that was sent.");
  }
  for (const name of ['Sec-WebSocket-Protocol', 'Sec-WebSocket-Extensions']) {
    const unasked = namesIn(received, name).find((chosen) => !namesIn(sent, name).includes(chosen));
    if (unasked) throw new HandshakeError(`The server chose "${unasked}" in ${name}, which was not offered.`);
  }
  return clientOn(socket, headerValues(received, 'sec-websocket-extensions').join());
}

function namesIn(headers: readonly Header[], name: string): string[] {
  return headerValues(headers, name)
    .flatMap((value) => value.split(','))
    .map((item) => item.replace(/;.*/, '').trim());
}
