import http from 'node:http';
import type { Socket } from 'node:net';
import { InputError, messageOf } from '../errors';
import { type Header, headerValue } from '../headers';
import { MASK } from '../prepare/secrets';
import { requestTarget } from './address';
import { Call } from './call';
import { KEEP_ALIVE_MS, type ReplyHead } from './connection';
import { DirectSocket } from './direct-socket';
import { ConnectionLostError, StaleConnectionError } from './errors';
import type { StatusAndHeaders } from './exchange';
import { headFault, MAX_HEAD_BYTES } from './faults';
import { fromWire, headersFromWire, toWire } from './header-bytes';

/** A body of this length is worth reading past the parser, although that uses up the connection. */
const DIRECT_READ_BYTES = 16_000_000;

/** What a call uses of its connection. */
export interface Http1Line {
  readonly socket: Socket;
  readonly agent: http.Agent;
  readonly isReused: boolean;
  keepMs: number;
  isKnownToLast: boolean;
  detach(): void;
  close(): void;
}

export class Http1Call extends Call {
  private connection!: Http1Line;
  private bytesBefore = 0;
  private isHandedOver = false;

  begin(connection: Http1Line): void {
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

  private headOf(response: http.IncomingMessage): ReplyHead {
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
    if (!isChunked) this.readDirectlyIfLarge();
  }

  private readDirectlyIfLarge(): void {
    const { body, connection } = this;
    if (!body?.expected || body.expected < DIRECT_READ_BYTES || !(connection.socket instanceof DirectSocket)) return;
    connection.keepMs = 0;
    connection.socket.divert((bytes) => {
      body.continueFrom(bytes);
      bytes.on('data', () => body.received === body.expected && this.onEnd());
    });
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
