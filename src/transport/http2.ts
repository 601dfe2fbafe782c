import http2 from 'node:http2';
import type { Socket } from 'node:net';
import { codeOf } from '../errors';
import type { OutgoingRequest } from '../prepare/request';
import type { Address } from './address';
import { type Connection, KEEP_ALIVE_MS, type Peer, type Reply, type Route } from './connection';
import type { SendOptions } from './exchange';
import { headFault, MAX_HEAD_BYTES } from './faults';
import { type Goaway, Http2Call, type Http2Line } from './http2-call';

/** The default of 64 KB would allow one such window for each round trip. */
const WINDOW_BYTES = 8 * 1024 * 1024;
/** How long a server that may not know HTTP/2 has to greet. */
const PROBE_MS = 2000;

/** One session, which carries many exchanges at once. */
export class Http2Connection implements Connection, Http2Line {
  isReused = false;
  /** Why the session ended, which its streams are not always told. */
  failure: Error | undefined;
  goaway: Goaway | undefined;

  private calls = 1;
  private idleTimer: NodeJS.Timeout | undefined;

  private constructor(
    readonly session: http2.ClientHttp2Session,
    private readonly socket: Socket,
    readonly peer: Peer,
  ) {
    const remember = (error: Error): void => void (this.failure ??= error);
    session.on('error', remember);
    socket.on('error', remember);
    session.on('goaway', (code: number, lastStreamId: number) => (this.goaway = { code, lastStreamId }));
  }

  /** Resolves to `undefined`, with the socket closed and no request sent, if the server does not greet in HTTP/2. */
  static greet(socket: Socket, address: Address, peer: Peer, isProbe: boolean): Promise<Http2Connection | undefined> {
    return new Promise((resolve, reject) => {
      if (socket.destroyed) return resolve(undefined);
      const session = http2.connect(address.origin, {
        createConnection: () => socket,
        settings: { enablePush: false, initialWindowSize: WINDOW_BYTES, maxHeaderListSize: MAX_HEAD_BYTES },
        maxHeaderListPairs: 10_000,
        maxSendHeaderBlockLength: MAX_HEAD_BYTES,
        maxSessionMemory: 1000,
      });
      const connection = new Http2Connection(session, socket, peer);
      const timer = isProbe ? setTimeout(() => connection.close(), PROBE_MS) : undefined;
      const giveUp = (): void => {
        clearTimeout(timer);
        socket.destroy();
        // TLS 1.3 tells of a missing client certificate only after the handshake.
        if (codeOf(connection.failure)?.startsWith('ERR_SSL_'))
          reject(headFault(connection.failure, address.label, true));
        else resolve(undefined);
      };
      // A session that fails this early does not always say that it has closed.
      session.once('close', giveUp).once('error', giveUp);
      socket.once('close', giveUp);
      session.once('remoteSettings', () => {
        if (session.destroyed) return;
        clearTimeout(timer);
        socket.off('close', giveUp);
        session.off('close', giveUp).off('error', giveUp).setLocalWindowSize(WINDOW_BYTES);
        resolve(connection);
      });
    });
  }

  take(): boolean {
    const { session } = this;
    if (session.closed || session.destroyed) return false;
    if (this.calls >= (session.remoteSettings.maxConcurrentStreams ?? Infinity)) return false;
    this.calls++;
    this.isReused = true;
    clearTimeout(this.idleTimer);
    session.ref();
    return true;
  }

  exchange(request: OutgoingRequest, route: Route, options: SendOptions): Promise<Reply> {
    const call = new Http2Call(request, route, options);
    call.begin(this);
    return call.reply;
  }

  /** Follows each exchange. */
  giveBack(): void {
    if (--this.calls > 0 || this.session.destroyed) return;
    this.session.unref();
    this.idleTimer = setTimeout(() => this.close(), KEEP_ALIVE_MS).unref();
  }

  onClose(listener: () => void): void {
    this.socket.once('close', listener);
  }

  close(): void {
    clearTimeout(this.idleTimer);
    this.session.destroy();
    this.socket.destroy();
  }
}
