import http from 'node:http';
import type { Socket } from 'node:net';
import { codeOf, InputError, messageOf } from '../errors';
import { type Header, headerValue } from '../headers';
import type { OutgoingRequest } from '../prepare/request';
import { MASK } from '../prepare/secrets';
import { requestTarget } from './address';
import { Call } from './call';
import { type Connection, KEEP_ALIVE_MS, MAX_TIMER_MS, type Peer, type Reply, type Route } from './connection';
import { ConnectionLostError, StaleConnectionError } from './errors';
import type { SendOptions, StatusAndHeaders } from './exchange';
import { headFault, MAX_HEAD_BYTES } from './faults';
import { fromWire, headersFromWire, toWire } from './header-bytes';

/** Some servers close after each response without saying so. The close follows within this time. */
const SILENT_CLOSE_MS = 25;

/** One socket that carries HTTP/1.1 exchanges, one after another. */
export class Http1Connection implements Connection {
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
  private closeListener: (() => void) | undefined;

  constructor(
    readonly socket: Socket,
    readonly peer: Peer,
  ) {
    // With `Expect`, Node writes the head as a string of no encoding, which would turn its bytes into UTF-8 twice.
    socket.setDefaultEncoding('latin1').setKeepAlive(true, KEEP_ALIVE_MS);
    keepReadingWhenWritesFail(socket);
    socket.on('free', this.rest).on('timeout', this.onTimeout);
    socket.once('close', () => this.closeListener?.());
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
    this.socket.off('data', this.close).setTimeout(Math.min(options.idleTimeoutMs, MAX_TIMER_MS));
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
    this.socket.setTimeout(0).setDefaultEncoding('utf8').off('free', this.rest).off('timeout', this.onTimeout);
    this.closeListener?.();
  }

  /** Bytes that arrive unasked, such as a 408, would be taken for the next response. */
  private readonly rest = (): void => {
    if (this.keepMs <= 0) return this.close();
    this.call = undefined;
    this.isIdle = true;
    this.idleSince = Date.now();
    this.socket.setTimeout(this.keepMs).on('data', this.close).unref();
  };

  private readonly onTimeout = (): void => {
    if (this.call?.timeOut() === false) this.socket.setTimeout(this.socket.timeout ?? 0);
    else this.close();
  };
}

class Http1Call extends Call {
  private connection!: Http1Connection;
  private bytesBefore = 0;
  private isHandedOver = false;

  begin(connection: Http1Connection): void {
    this.connection = connection;
    this.bytesBefore = connection.socket.bytesRead;
    let outgoing;
    try {
      outgoing = this.createRequest();
    } catch (cause) {
      return this.settle(new InputError(`The request cannot be sent: ${messageOf(cause)}.`, { cause }));
    }
    let incoming: http.IncomingMessage | undefined;
    const onBroken = (cause?: Error): void => {
      // What follows a complete response, such as surplus bytes or a reset, takes nothing from it.
      if (incoming?.complete) {
        this.body?.salvage();
        this.onComplete(incoming);
      }
      this.onBroken(cause);
    };
    outgoing.maxHeadersCount = 0;
    outgoing.on('response', (response) => this.onResponse((incoming = response)));
    outgoing.on('information', ({ statusCode, statusMessage, rawHeaders }) =>
      this.onInterim({ status: statusCode, statusText: statusMessage, headers: headersFromWire(rawHeaders) }),
    );
    outgoing.on(this.request.method === 'CONNECT' ? 'connect' : 'upgrade', this.onSwitch);
    outgoing.on('error', onBroken).on('close', onBroken);
    this.start(outgoing);
    if (connection.socket.destroyed) onBroken();
  }

  timeOut(): boolean {
    return this.onSilence();
  }

  protected release(isClean: boolean): void {
    if (this.isHandedOver) this.connection.detach();
    else if (!isClean || this.connection.keepMs <= 0) this.connection.close();
  }

  protected headFault(cause: unknown): Error {
    const { isReused, socket } = this.connection;
    const fault = headFault(cause, this.route.place, this.route.address.secure || isReused);
    const isStale = fault instanceof ConnectionLostError && isReused && socket.bytesRead === this.bytesBefore;
    return isStale ? new StaleConnectionError(fault.message, fault) : fault;
  }

  private createRequest(): http.ClientRequest {
    const { method } = this.request;
    const { address, isForwarded, proxy } = this.route;
    const headers = [];
    for (const { name, value } of this.headersWith(proxy?.authorization)) headers.push(name, toWire(value));
    const target = requestTarget(method, address);
    return new http.ClientRequest({
      agent: this.connection.agent,
      method,
      path: toWire(isForwarded && target.startsWith('/') ? address.origin + target : target),
      headers: headers as unknown as http.OutgoingHttpHeaders,
      maxHeaderSize: MAX_HEAD_BYTES,
    });
  }

  private headersWith(proxyAuthorization: string | undefined): readonly Header[] {
    const { headers } = this.request;
    const isNeeded = this.route.isForwarded && this.route.proxy?.authorization !== undefined;
    if (!isNeeded || headerValue(headers, 'proxy-authorization') !== undefined) return headers;
    return [...headers, { name: 'Proxy-Authorization', value: proxyAuthorization ?? '' }];
  }

  private headOf(response: http.IncomingMessage): Omit<Reply, 'body' | 'interim'> {
    return {
      status: response.statusCode ?? 0,
      statusText: fromWire(response.statusMessage ?? ''),
      headers: headersFromWire(response.rawHeaders),
      httpVersion: response.httpVersion,
      sentHeaders: this.headersWith(`Basic ${MASK}`),
    };
  }

  private onResponse(response: http.IncomingMessage): void {
    const head = this.headOf(response);
    this.planReuse(head);
    const isChunked = /chunked\s*$/i.test(headerValue(head.headers, 'transfer-encoding') ?? '');
    this.onHead(head, response, !isChunked);
    response.on('end', () => this.onComplete(response));
  }

  private planReuse({ status, headers }: StatusAndHeaders): void {
    const { connection } = this;
    const promise = headerValue(headers, 'connection') ?? headerValue(headers, 'proxy-connection') ?? '';
    connection.isKnownToLast = connection.isReused || /keep-alive/i.test(promise);
    const seconds = /timeout=(\d+)/.exec(headerValue(headers, 'keep-alive') ?? '')?.[1];
    // A second early, so that a request does not cross the server's closing.
    connection.keepMs = seconds ? Math.min(KEEP_ALIVE_MS, (Number(seconds) - 1) * 1000) : KEEP_ALIVE_MS;
    // Simple proxies serve one request on each connection, and do not say so.
    if (status === 101 || (this.route.isForwarded && !connection.isKnownToLast)) connection.keepMs = 0;
  }

  private onComplete(response: http.IncomingMessage): void {
    if (this.body?.endedAt !== undefined) return;
    if (this.body && response.rawTrailers.length > 0) this.body.trailers = headersFromWire(response.rawTrailers);
    this.onEnd();
  }

  /** After a 101, or any answer to CONNECT, the socket no longer speaks HTTP. */
  private readonly onSwitch = (response: http.IncomingMessage, socket: Socket, rest: Buffer): void => {
    this.connection.keepMs = 0;
    this.isHandedOver = response.statusCode === 101 && this.options.keepUpgraded === true && !socket.destroyed;
    if (this.isHandedOver && rest.length > 0) socket.unshift(rest);
    this.onHead({ ...this.headOf(response), upgraded: this.isHandedOver ? socket : undefined }, undefined);
    this.settle();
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
