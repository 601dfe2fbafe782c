import { STATUS_CODES } from 'node:http';
import http2 from 'node:http2';
import { InputError, messageOf } from '../errors';
import { type Header, headerValue, withoutHeaders } from '../headers';
import { requestTarget } from './address';
import { Call } from './call';
import { MAX_TIMER_MS } from './connection';
import { ConnectionLostError, StaleConnectionError, UnprocessedError } from './errors';
import type { StatusAndHeaders } from './exchange';
import { headFault } from './faults';
import { headersFromWire, toWire } from './header-bytes';

const HTTP1_ONLY = [
  'host',
  'connection',
  'keep-alive',
  'proxy-connection',
  'transfer-encoding',
  'upgrade',
  'http2-settings',
];

const HEADERS_FRAME = 1;

export interface Goaway {
  readonly code: number;
  /** The server has not acted on any later stream, and will not. */
  readonly lastStreamId: number;
}

/** What a call uses of its connection. */
export interface Http2Line {
  readonly session: http2.ClientHttp2Session;
  readonly isReused: boolean;
  readonly failure: Error | undefined;
  /** The latest that the server sent. */
  readonly goaway: Goaway | undefined;
  giveBack(): void;
}

export class Http2Call extends Call {
  private connection!: Http2Line;
  private stream: http2.ClientHttp2Stream | undefined;
  private wasReused = false;
  private isHeadUnsent = false;

  begin(connection: Http2Line): void {
    this.connection = connection;
    this.wasReused = connection.isReused;
    const sentHeaders = this.headers();
    try {
      this.stream = connection.session.request(asObject(sentHeaders), { endStream: !this.request.body });
    } catch (cause) {
      if (connection.session.closed || connection.session.destroyed) return this.onBroken(cause);
      return this.settle(new InputError(`The request cannot be sent over HTTP/2: ${messageOf(cause)}.`, { cause }));
    }
    const { stream } = this;
    const hasEnded = watchForEndOfStream(stream);
    const onFinished = (cause?: Error): void => {
      this.body?.salvage();
      if (this.body && hasEnded() && this.body.received >= (this.body.expected ?? 0)) this.onEnd();
      else this.onBroken(cause);
    };
    stream.on('headers', (_: unknown, __: unknown, raw: string[]) => this.onInterim(headOf(raw)));
    stream.on('response', (_: unknown, __: unknown, raw: string[]) => {
      this.onHead({ ...headOf(raw), httpVersion: '2', sentHeaders }, stream);
      if (this.request.method === 'CONNECT') this.settle();
    });
    stream.on('trailers', (_: unknown, __: unknown, raw: string[]) => {
      if (this.body) this.body.trailers = headersFromWire(raw);
    });
    stream.on('frameError', (type: number) => (this.isHeadUnsent ||= type === HEADERS_FRAME));
    stream.once('end', () => this.body && onFinished());
    stream.on('error', onFinished).on('close', onFinished);
    const limitMs = Math.min(this.options.idleTimeoutMs, MAX_TIMER_MS);
    stream.on('timeout', () => this.onSilence() || stream.setTimeout(limitMs)).setTimeout(limitMs);
    this.start(stream);
  }

  protected release(isClean: boolean): void {
    if (!isClean || this.request.method === 'CONNECT') this.abandon();
    this.connection.giveBack();
  }

  protected headFault(cause: unknown): Error {
    const fault = headFault(this.connection.failure ?? cause, this.route.place, true);
    if (!(fault instanceof ConnectionLostError)) return fault;
    if (this.isUnprocessed()) return new UnprocessedError(fault.message, fault);
    const { closed, destroyed } = this.connection.session;
    return this.wasReused && (closed || destroyed) ? new StaleConnectionError(fault.message, fault) : fault;
  }

  private isUnprocessed(): boolean {
    const { stream } = this;
    const { goaway } = this.connection;
    const { NGHTTP2_REFUSED_STREAM } = http2.constants;
    // A server that has begun to answer has begun to act, whatever it says next.
    if (this.interim.length > 0) return false;
    if (stream?.id === undefined) return true;
    if (goaway && (this.isHeadUnsent || stream.id > goaway.lastStreamId)) return true;
    // Node hands the code of a GOAWAY to every stream, also to those that the server took.
    return stream.rstCode === NGHTTP2_REFUSED_STREAM && goaway?.code !== NGHTTP2_REFUSED_STREAM;
  }

  /** `close` would first end the request's body, and the server would take a part of it for the whole. */
  private abandon(): void {
    this.stream?.destroy(Object.assign(new Error('The exchange was dropped.'), { name: 'AbortError' }));
  }

  private headers(): Header[] {
    const { method, headers } = this.request;
    const { address } = this.route;
    const target = requestTarget(method, address);
    const pseudo: Record<string, string> =
      method === 'CONNECT'
        ? { method, authority: target }
        : {
            method,
            authority: headerValue(headers, 'host') ?? address.authority,
            scheme: address.secure ? 'https' : 'http',
            path: target,
          };
    return [
      ...Object.entries(pseudo).map(([name, value]) => ({ name: `:${name}`, value })),
      ...withoutHeaders(headers, ...HTTP1_ONLY).map(({ name, value }) => ({ name: name.toLowerCase(), value })),
    ];
  }
}

/**
 * Node ends the readable side both when the server ends the stream and when the stream is reset or the connection
 * drops. Only in the first case is the stream still open at that moment.
 */
function watchForEndOfStream(stream: http2.ClientHttp2Stream): () => boolean {
  let hasEnded = false;
  const push = stream.push.bind(stream);
  stream.push = (chunk: unknown) => {
    if (chunk === null && !stream.closed && !stream.destroyed) hasEnded = true;
    return push(chunk);
  };
  return () => hasEnded;
}

function asObject(headers: readonly Header[]): http2.OutgoingHttpHeaders {
  const values = new Map<string, string[]>();
  for (const { name, value } of headers) values.set(name, [...(values.get(name) ?? []), toWire(value)]);
  return Object.fromEntries([...values].map(([name, list]) => [name, list.length === 1 ? list[0] : list]));
}

/** HTTP/2 has no reason phrase, so the usual one stands in. */
function headOf(raw: readonly string[]): StatusAndHeaders {
  const headers = headersFromWire(raw);
  const status = Number(headerValue(headers, ':status'));
  return { status, statusText: STATUS_CODES[status] ?? '', headers: withoutHeaders(headers, ':status') };
}
