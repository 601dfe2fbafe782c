import type http from 'node:http';
import type { Socket } from 'node:net';
import { codeOf } from '../errors';
import type { OutgoingRequest } from '../prepare/request';
import { type Connection, KEEP_ALIVE_MS, MAX_TIMER_MS, type Peer, type Reply, type Route } from './connection';
import type { SendOptions } from './exchange';
import { Http1Call, type Http1Line } from './http1-call';

/** Some servers close after each response without saying so. The close follows within this time. */
const SILENT_CLOSE_MS = 25;

/** One socket that carries HTTP/1.1 exchanges, one after another. */
export class Http1Connection implements Connection, Http1Line {
  /**
   * VS Code replaces the agent of `http.request`, but leaves `new http.ClientRequest` alone. All that a request needs
   * of an agent is a socket; Node emits `free` on it when it can carry another.
   */
  readonly agent = {
    keepAlive: true,
    addRequest: (request: http.ClientRequest) => request.onSocket(this.socket),
  } as unknown as http.Agent;
  /** How long the server will keep the connection after the current exchange. */
  keepMs = KEEP_ALIVE_MS;
  isReused = false;
  /** The server has said that it keeps connections, or has answered twice on this one. */
  isKnownToLast = false;

  private call: Http1Call | undefined;
  private isIdle = false;
  private idleSince = 0;
  private idleTimer: NodeJS.Timeout | undefined;
  private closeListener: (() => void) | undefined;

  constructor(
    readonly socket: Socket,
    readonly peer: Peer,
  ) {
    // With `Expect`, Node writes the head as a string of no encoding, which would turn its bytes into UTF-8 twice.
    socket.setDefaultEncoding('latin1').setKeepAlive(true, KEEP_ALIVE_MS);
    keepReadingWhenWritesFail(socket);
    socket.on('free', this.rest).on('timeout', this.onTimeout).on('data', this.onData);
    socket.once('close', () => {
      clearTimeout(this.idleTimer);
      this.closeListener?.();
    });
  }

  take(): boolean {
    if (!this.isIdle || !this.socket.writable) return false;
    // The timer does not run while the machine sleeps.
    if (Date.now() - this.idleSince > this.keepMs) {
      this.close();
      return false;
    }
    this.isIdle = false;
    this.isReused = true;
    this.socket.ref();
    return true;
  }

  async staysOpen(): Promise<boolean> {
    const waitMs = this.isKnownToLast ? 0 : Math.min(SILENT_CLOSE_MS, this.idleSince + SILENT_CLOSE_MS - Date.now());
    // Sockets are read after timers, so one more turn lets a close that has arrived be seen.
    if (waitMs > 0) await new Promise((resolve) => setTimeout(() => setImmediate(resolve), waitMs));
    return this.socket.writable && !this.socket.readableEnded;
  }

  exchange(request: OutgoingRequest, route: Route, options: SendOptions): Promise<Reply> {
    const limitMs = Math.min(options.idleTimeoutMs, MAX_TIMER_MS);
    if (limitMs !== (this.socket.timeout ?? 0)) this.socket.setTimeout(limitMs);
    this.call = new Http1Call(request, route, options);
    this.call.begin(this);
    return this.call.reply;
  }

  onClose(listener: () => void): void {
    this.closeListener = listener;
  }

  readonly close = (): void => void this.socket.destroy();

  /** Gives the socket away, after an upgrade. */
  detach(): void {
    this.socket.setTimeout(0).setDefaultEncoding('utf8');
    this.socket.off('free', this.rest).off('timeout', this.onTimeout).off('data', this.onData);
    this.closeListener?.();
  }

  private readonly rest = (): void => {
    if (this.keepMs <= 0) return this.close();
    this.call = undefined;
    this.isIdle = true;
    this.idleSince = Date.now();
    this.socket.unref();
    this.idleTimer ??= setTimeout(this.expire, this.keepMs).unref();
  };

  /** One timer serves many rests, since setting one for each request is costly. */
  private readonly expire = (): void => {
    this.idleTimer = undefined;
    if (!this.isIdle) return;
    const leftMs = this.idleSince + this.keepMs - Date.now();
    if (leftMs > 0) this.idleTimer = setTimeout(this.expire, leftMs).unref();
    else this.close();
  };

  /** Bytes that arrive unasked, such as a 408, would be taken for the next response. */
  private readonly onData = (): void => {
    if (!this.call) this.close();
  };

  private readonly onTimeout = (): void => {
    if (this.call?.timeOut() === false) this.socket.setTimeout(this.socket.timeout ?? 0);
    else if (this.call) this.close();
  };
}

/**
 * A server that rejects an upload answers and closes. Node destroys a socket whose write fails, and with it the answer
 * that has not been read yet. So such a write stays pending, and the reading side, which ends next, closes the socket.
 */
function keepReadingWhenWritesFail(socket: Socket): void {
  type Done = (error?: Error | null) => void;
  const unlessClosedByPeer =
    (done: Done): Done =>
    (error) => {
      if (!error || !['EPIPE', 'ECONNRESET'].includes(codeOf(error) ?? '')) done(error);
      else if (socket.destroyed || socket.readableEnded) done(error);
      else socket.once('end', () => setImmediate(done, error));
    };
  const write = socket._write.bind(socket);
  const writev = socket._writev?.bind(socket);
  socket._write = (chunk, encoding, done) => write(chunk, encoding, unlessClosedByPeer(done));
  socket._writev = writev && ((chunks, done) => writev(chunks, unlessClosedByPeer(done)));
}
