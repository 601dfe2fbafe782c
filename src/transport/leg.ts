import type { Socket } from 'node:net';
import { monotonicNow } from '../clock';
import type { OutgoingRequest } from '../prepare/request';
import type { Connection, ConnectTimings, Peer, Reply, Route } from './connection';
import type { Hop, SendOptions, Timings } from './exchange';
import type { IncomingBody } from './incoming-body';
import type { Journey } from './journey';

/** A hop that is still to be made. */
export interface Leg {
  readonly request: OutgoingRequest;
  readonly route: Route;
  readonly options: SendOptions;
  readonly journey: Journey;
  /** When it began, counted from the start of the journey. */
  readonly start: number;
}

/** A response whose head has arrived. Its body must be read to its end, or dropped. */
export interface Arrival {
  /** The last of the journey's hops. */
  readonly hop: Hop;
  readonly body: IncomingBody;
  /** After a 101, under `keepUpgraded`. */
  readonly upgraded?: Socket;
}

/** Makes the hop and records it in the journey. `connecting` is given for a connection that was opened for it. */
export async function travel(leg: Leg, connection: Connection, connecting?: ConnectTimings): Promise<Arrival> {
  const sentAt = monotonicNow();
  return record(
    leg,
    await connection.exchange(leg.request, leg.route, leg.options),
    connection.peer,
    sentAt,
    connecting,
  );
}

function record(
  { request, route, journey, start }: Leg,
  { head, interim, body }: Reply,
  peer: Peer,
  sentAt: number,
  connecting: ConnectTimings | undefined,
): Arrival {
  const { status, statusText, headers, httpVersion, sentHeaders, upgraded } = head;
  const headAt = monotonicNow();
  const timings: Timings = { start, wait: headAt - sentAt };
  if (connecting) Object.assign(timings, connecting);
  body.onEnded((endedAt) => (timings.download = Math.max(0, endedAt - headAt)));
  const hop: Hop = {
    sent: { method: request.method, url: request.url, headers: sentHeaders, bodyLength: request.body?.length ?? 0 },
    status,
    statusText,
    headers,
    httpVersion,
    interim,
    timings,
    reusedConnection: !connecting,
    remoteAddress: peer.remoteAddress,
    proxy: route.proxy?.url,
    certificate: peer.certificate,
  };
  journey.hops.push(hop);
  return { hop, body, upgraded };
}
