import type { Socket } from 'node:net';
import { monotonicNow } from '../clock';
import { CancelledError } from '../errors';
import type { Endpoint } from './address';
import { type Connection, type ConnectTimings, MAX_TIMER_MS, type Peer, type Route } from './connection';
import { dial, dialPath } from './dial';
import { ProtocolError } from './errors';
import type { ClientCertificate, SendOptions, TlsSettings } from './exchange';
import { connectTimeout } from './faults';
import { Http1Connection } from './http1';
import type { Http2Connection } from './http2';
import type { SecureContexts } from './secure-contexts';
import type { Secured } from './tls';

type Securer = (socket: Socket) => Promise<Secured>;

/** The steps of connecting that the route needs, loaded first so that no event of the socket passes unheard. */
interface Plan {
  readonly route: Route;
  readonly timings: ConnectTimings;
  readonly secureProxy: Securer | undefined;
  readonly secureServer: Securer | undefined;
  readonly http2: typeof Http2Connection | undefined;
}

export function clientCertificateFor(endpoint: Endpoint, settings: TlsSettings): ClientCertificate | undefined {
  const hostname = endpoint.label.slice(0, endpoint.label.lastIndexOf(':'));
  const entries = Object.entries(settings.clientCertificates);
  const entryFor = (name: string): ClientCertificate | undefined =>
    entries.find(([key]) => key.toLowerCase() === name)?.[1];
  return entryFor(endpoint.label) ?? entryFor(hostname);
}

/** Opens connections: TCP, then a proxy's tunnel, then TLS, then the version of HTTP, all within the time limit. */
export class Connector {
  private contexts: Promise<SecureContexts> | undefined;

  async open(route: Route, options: SendOptions, timings: ConnectTimings): Promise<Connection> {
    const { address, proxy, version } = route;
    const protocols = { '1.1': ['http/1.1'], '2': ['h2', 'http/1.1'], '2-prior-knowledge': ['h2'] }[version];
    const plan = {
      route,
      timings,
      secureProxy: proxy?.kind === 'https' ? await this.securer(proxy, ['http/1.1'], options.tls) : undefined,
      secureServer: address.secure ? await this.securer(address, protocols, options.tls) : undefined,
      http2: version === '1.1' ? undefined : (await import('./http2')).Http2Connection,
    };
    const connection = await withinLimit(route, options, (signal) => connect(plan, signal));
    if (version !== '1.1' && connection instanceof Http1Connection) {
      options.onNote?.(`${route.place} does not offer HTTP/2, so HTTP/1.1 was used.`);
    }
    return connection;
  }

  private async securer(endpoint: Endpoint, protocols: string[], settings: TlsSettings): Promise<Securer> {
    const { secure } = await import('./tls');
    this.contexts ??= import('./secure-contexts').then(({ SecureContexts }) => new SecureContexts());
    const context = await (await this.contexts).get(settings.caFiles, clientCertificateFor(endpoint, settings));
    return (socket) => secure(socket, { endpoint, context, protocols, settings });
  }
}

/** The signal given to `work` aborts on a cancel or at the time limit, and only until the work is done. */
function withinLimit<T>(route: Route, options: SendOptions, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const limitMs = Math.min(
    options.connectTimeoutMs || MAX_TIMER_MS,
    options.idleTimeoutMs || MAX_TIMER_MS,
    MAX_TIMER_MS,
  );
  const place = route.proxy ? `${route.place} through the proxy ${route.proxy.url}` : route.place;
  const controller = new AbortController();
  return new Promise((resolve, reject) => {
    if (options.signal.aborted) throw new CancelledError();
    const finish = (): void => {
      clearTimeout(timer);
      options.signal.removeEventListener('abort', cancel);
    };
    const fail = (error: Error): void => {
      finish();
      reject(error);
      controller.abort(error);
    };
    const cancel = (): void => fail(new CancelledError());
    const timer = setTimeout(() => fail(connectTimeout(place, limitMs)), limitMs);
    options.signal.addEventListener('abort', cancel);
    work(controller.signal).then((result) => {
      finish();
      resolve(result);
    }, fail);
  });
}

async function connect(plan: Plan, signal: AbortSignal): Promise<Connection> {
  const { address, version, place } = plan.route;
  const { socket, peer, protocol } = await openSocket(plan, signal);
  if (!plan.http2 || (version === '2' && address.secure && protocol !== 'h2')) {
    return new Http1Connection(socket, peer);
  }
  // Without TLS nothing is negotiated: the server's own greeting shows whether it speaks HTTP/2.
  const isProbe = version === '2' && !address.secure;
  const connection = await plan.http2.greet(socket, address, peer, isProbe);
  if (connection) return connection;
  if (!isProbe) throw new ProtocolError(`${place} does not speak HTTP/2. Remove the version from the request line.`);
  const second = await openSocket(plan, signal);
  return new Http1Connection(second.socket, second.peer);
}

async function openSocket(
  { route, timings, secureProxy, secureServer }: Plan,
  signal: AbortSignal,
): Promise<{ socket: Socket; peer: Peer; protocol?: string | false | null }> {
  const { address, proxy, socketPath } = route;
  let socket = await (socketPath === undefined
    ? dial(proxy ?? address, proxy ? 'proxy' : 'server', timings, signal)
    : dialPath(socketPath, timings, signal));
  signal.addEventListener('abort', () => socket.destroy());
  const remoteAddress = socketPath ?? remoteAddressOf(socket);
  if (proxy) {
    const started = monotonicNow();
    if (secureProxy) socket = (await secureProxy(socket)).socket;
    if (proxy.kind === 'socks') await (await import('./socks')).openSocksTunnel(socket, proxy, address);
    else if (!route.isForwarded) await (await import('./tunnel')).openTunnel(socket, proxy, address);
    timings.connect = (timings.connect ?? 0) + monotonicNow() - started;
  }
  if (!secureServer) return { socket, peer: { remoteAddress } };
  const started = monotonicNow();
  const secured = await secureServer(socket);
  timings.tls = monotonicNow() - started;
  socket = secured.socket;
  return { socket, peer: { remoteAddress, certificate: secured.certificate }, protocol: secured.socket.alpnProtocol };
}

function remoteAddressOf({ remoteAddress, remotePort, remoteFamily }: Socket): string | undefined {
  if (remoteAddress === undefined) return undefined;
  return remoteFamily === 'IPv6' ? `[${remoteAddress}]:${remotePort}` : `${remoteAddress}:${remotePort}`;
}
