// ws dials through functions that VS Code replaces, and knows nothing of our proxies, certificates and cookies. So it
// is handed an open socket, the way its own server hands one over. All use of its untyped parts is in this file.
import type { Socket } from 'node:net';
import * as ws from 'ws';
import { HandshakeError } from './errors';

export const LARGEST_MESSAGE = 16_000_000;
const DEFLATE = 'permessage-deflate';
const OPTIONS = {
  allowSynchronousEvents: true,
  autoPong: true,
  closeTimeout: 2000,
  maxPayload: LARGEST_MESSAGE,
  // ws's defaults, which it applies only to sockets of its own.
  maxBufferedChunks: 256 * 1024,
  maxFragments: 16 * 1024,
  maxPendingAutoPongs: 60,
};

interface Untyped {
  readonly WebSocket: new (
    address: null,
    protocols: undefined,
    options: object,
  ) => ws.WebSocket & { setSocket(socket: Socket, head: Buffer, options: object): void };
  readonly PerMessageDeflate: new (options: object) => { accept(parameters: object[]): void };
  readonly extension: { parse(header: string): Record<string, object[]> };
}

const { WebSocket, PerMessageDeflate, extension } = ws as unknown as Untyped;

/** `extensions` is the server's `Sec-WebSocket-Extensions`. */
export function clientOn(socket: Socket, extensions: string): ws.WebSocket {
  const client = new WebSocket(null, undefined, OPTIONS);
  Object.assign(client, { _isServer: false, _extensions: extensions ? { [DEFLATE]: deflateFor(extensions) } : {} });
  client.setSocket(socket, Buffer.alloc(0), OPTIONS);
  return client;
}

function deflateFor(extensions: string): object {
  try {
    const { [DEFLATE]: parameters, ...others } = extension.parse(extensions);
    if (!parameters || Object.keys(others).length > 0) throw new Error(`Only ${DEFLATE} is known.`);
    const deflate = new PerMessageDeflate({ maxPayload: LARGEST_MESSAGE });
    deflate.accept(parameters);
    return deflate;
  } catch (cause) {
    throw new HandshakeError(`The WebSocket extension "${extensions}" is not supported.`, { cause });
  }
}
