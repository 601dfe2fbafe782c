import type { Socket } from 'node:net';
import type { Header } from '../headers';
import type { OutgoingRequest } from '../prepare/request';
import type { Address } from './address';
import type { CertificateSummary, SendOptions, StatusAndHeaders, Timings } from './exchange';
import type { IncomingBody } from './incoming-body';
import type { Proxy } from './proxy';

export type ConnectTimings = Pick<Timings, 'dns' | 'connect' | 'tls'>;

/** The way to a server. */
export interface Route {
  readonly address: Address;
  readonly socketPath: string | undefined;
  readonly version: OutgoingRequest['version'];
  readonly proxy: Proxy | undefined;
  /** The proxy reads the request and passes it on, in place of opening a tunnel. */
  readonly isForwarded: boolean;
  /** The server, as messages name it. */
  readonly place: string;
}

export interface Peer {
  readonly remoteAddress?: string;
  readonly certificate?: CertificateSummary;
}

export interface ReplyHead extends StatusAndHeaders {
  readonly httpVersion: string;
  readonly sentHeaders: readonly Header[];
  readonly upgraded?: Socket;
}

/** The head of a response, and its body still to be read. */
export interface Reply {
  readonly head: ReplyHead;
  readonly interim: readonly StatusAndHeaders[];
  readonly body: IncomingBody;
}

export interface Connection {
  readonly peer: Peer;
  /** Takes the connection for one exchange, if it is open and has room for one. */
  take(): boolean;
  /** Follows `take` for a request that cannot be repeated. False if the server turns out to have closed the connection. */
  staysOpen?(): Promise<boolean>;
  /** Sends a request whose headers are complete. Settles once: with the head of the response, or a ReqlineError. */
  exchange(request: OutgoingRequest, route: Route, options: SendOptions): Promise<Reply>;
  /** Calls the listener when the connection has ended. */
  onClose(listener: () => void): void;
  close(): void;
}

/** How long an unused connection is kept. */
export const KEEP_ALIVE_MS = 30_000;
/** The longest delay that Node's timers take. */
export const MAX_TIMER_MS = 2 ** 31 - 1;
/** More 1xx responses than this are not recorded. */
export const MAX_INTERIM = 100;
