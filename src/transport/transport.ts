import { setMaxListeners } from 'node:events';
import { monotonicNow } from '../clock';
import { CancelledError, messageOf } from '../errors';
import { type Header, headerValue, headerValues } from '../headers';
import type { OutgoingRequest } from '../prepare/request';
import { type Address, addressOf } from './address';
import type { Route } from './connection';
import { Connector } from './connector';
import { ConnectionLostError, RedirectError, StaleConnectionError, UnprocessedError } from './errors';
import type { Authenticator, SendOptions } from './exchange';
import { Journey } from './journey';
import { type Arrival, type Leg, travel } from './leg';
import { Pool } from './pool';
import { proxyFor } from './proxy';
import { checkHead, completeHeaders } from './request-headers';
import { pause } from './retry';

const MAX_REDIRECTS = 20;
/** The second answer is for a Digest nonce that has gone stale. */
const MAX_ANSWERS = 2;
/** The waits before each repeat of a request that the server turned away unprocessed. */
const UNPROCESSED_WAITS_MS = [0, 50, 200, 800];
const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
const IDEMPOTENT_METHODS = new Set([
  'GET',
  'HEAD',
  'OPTIONS',
  'TRACE',
  'PUT',
  'DELETE',
  'PROPFIND',
  'REPORT',
  'SEARCH',
  'QUERY',
]);

/** Sends requests, and keeps their connections for later ones. An idle connection never keeps the process alive. */
export class Transport {
  private readonly pool = new Pool();
  private readonly connector = new Connector();
  private lastSignal: AbortSignal | undefined;
  private lastAddress: Address | undefined;

  /** Follows redirects, answers challenges and retries, recording each hop in the journey. Rejects with a ReqlineError. */
  async send(first: OutgoingRequest, options: SendOptions, journey = new Journey(options)): Promise<Arrival> {
    // Any number of requests may share one signal.
    if (options.signal !== this.lastSignal) setMaxListeners(0, (this.lastSignal = options.signal));
    let request = first;
    let { authenticator } = options;
    for (let redirects = 0; ; redirects++) {
      const arrival = await this.sendToUrl(request, authenticator, options, journey);
      const { status, headers } = arrival.hop;
      const location = options.followRedirects && REDIRECT_STATUSES.has(status) && headerValue(headers, 'location');
      if (!location) return arrival;
      await arrival.body.discard();
      if (redirects === MAX_REDIRECTS) {
        throw new RedirectError(
          `Stopped after ${MAX_REDIRECTS} redirects, probably a loop, at ${request.url}. Add # @no-redirect to see the first.`,
        );
      }
      const next = (await import('./redirect')).redirected(request, status, location, options);
      request = next.request;
      if (next.leavesOrigin) authenticator = undefined;
    }
  }

  /** Closes every connection. Exchanges in flight fail. */
  close(): void {
    this.pool.close();
  }

  /** Sends to one URL, as often as challenges and retries call for. */
  private async sendToUrl(
    first: OutgoingRequest,
    authenticator: Authenticator | undefined,
    options: SendOptions,
    journey: Journey,
  ): Promise<Arrival> {
    const { retries } = journey;
    const route = routeOf(first, (this.lastAddress = addressOf(first.url, this.lastAddress)), options);
    for (let request = first, answers = 0; ;) {
      let arrival;
      try {
        arrival = await this.exchange(await finalised(request, route, authenticator, options), route, options, journey);
      } catch (fault) {
        const delayMs = retries.delayAfterFault(fault);
        if (delayMs === undefined) throw fault;
        await retries.wait(delayMs, messageOf(fault));
        continue;
      }
      const { hop, body } = arrival;
      let answer: readonly Header[] | undefined;
      try {
        const cookies = headerValues(hop.headers, 'set-cookie');
        if (cookies.length > 0) await options.cookies?.remember(request.url, cookies);
        if (hop.status === 401 && answers++ < MAX_ANSWERS) answer = await authenticator?.answer?.(request, hop.headers);
      } catch (error) {
        await body.return();
        throw error;
      }
      const delayMs = retries.delayAfterResponse(hop);
      if (!answer && delayMs === undefined) return arrival;
      await body.discard();
      if (answer) request = { ...request, headers: answer };
      else await retries.wait(delayMs ?? 0, `The server answered ${hop.status} ${hop.statusText}`.trim());
    }
  }

  /** One hop, on a kept-alive connection if there is one. */
  private exchange(request: OutgoingRequest, route: Route, options: SendOptions, journey: Journey): Promise<Arrival> {
    if (options.signal.aborted) throw new CancelledError();
    const leg = { request, route, options, journey, start: journey.elapsedAt(monotonicNow()) };
    const key = Pool.keyOf(route, options.tls);
    const kept = this.pool.take(key);
    if (!kept) return this.travelAnew(leg, key);
    const isRepeatable = IDEMPOTENT_METHODS.has(request.method);
    const onKept = (): Promise<Arrival> =>
      travel(leg, kept).catch((fault: unknown) => {
        if (fault instanceof UnprocessedError) return this.repeatRefused(leg, key, 1, fault);
        if (!(fault instanceof StaleConnectionError)) throw fault;
        if (!isRepeatable) throw notRepeated(request, route, fault);
        return this.travelAnew(leg, key);
      });
    if (isRepeatable || !kept.staysOpen) return onKept();
    return kept.staysOpen().then((isOpen) => (isOpen ? onKept() : this.travelAnew(leg, key)));
  }

  private async travelAnew(leg: Leg, key: string, refusals = 0): Promise<Arrival> {
    const connecting = {};
    const connection = await this.connector.open(leg.route, leg.options, connecting);
    this.pool.add(key, connection);
    return travel(leg, connection, connecting).catch((fault: unknown) => {
      if (!(fault instanceof UnprocessedError)) throw fault;
      return this.repeatRefused(leg, key, refusals + 1, fault);
    });
  }

  /** A repeat gets a new connection, on which no other request is ahead of it. */
  private async repeatRefused(leg: Leg, key: string, refusals: number, cause: Error): Promise<Arrival> {
    const waitMs = UNPROCESSED_WAITS_MS[refusals - 1];
    if (waitMs === undefined) throw turnedAway(leg.route, refusals, cause);
    if (refusals === 1) leg.options.onNote?.('The server turned the request away unprocessed, so it was repeated.');
    await pause(waitMs, leg.options.signal);
    return this.travelAnew(leg, key, refusals);
  }
}

function routeOf({ socketPath, version, method }: OutgoingRequest, address: Address, options: SendOptions): Route {
  const proxy = socketPath === undefined ? proxyFor(address, options.proxy) : undefined;
  const needsTunnel = address.secure || version !== '1.1' || options.keepUpgraded || method === 'CONNECT';
  const isForwarded = proxy !== undefined && proxy.kind !== 'socks' && !needsTunnel;
  return { address, socketPath, version, proxy, isForwarded, place: socketPath ?? address.label };
}

/** The request as it goes out: with the protocol's headers, the jar's cookies and a signature. */
async function finalised(
  request: OutgoingRequest,
  route: Route,
  authenticator: Authenticator | undefined,
  options: SendOptions,
): Promise<OutgoingRequest> {
  const jarCookies = await options.cookies?.headerFor(request.url);
  let complete: OutgoingRequest = { ...request, headers: completeHeaders(request, route.address, jarCookies) };
  if (authenticator?.sign) complete = { ...complete, headers: await authenticator.sign(complete, options.signal) };
  checkHead(complete);
  return complete;
}

function notRepeated({ method }: OutgoingRequest, { place }: Route, cause: Error): ConnectionLostError {
  return new ConnectionLostError(
    `The kept-alive connection to ${place} was reset or closed before a response arrived. The server may have acted on the ${method}, so it was not repeated: send again if that is safe.`,
    { cause, remedies: [{ kind: 'sendAgain' }] },
  );
}

function turnedAway({ place }: Route, times: number, cause: Error): ConnectionLostError {
  return new ConnectionLostError(
    `${place} turned the request away ${times} times without processing it. It may be overloaded or shutting down, and it is safe to send again.`,
    { cause, remedies: [{ kind: 'sendAgain' }] },
  );
}
