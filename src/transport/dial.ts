import net from 'node:net';
import { monotonicNow } from '../clock';
import { codeOf } from '../errors';
import { type Endpoint, isLocalName } from './address';
import type { ConnectTimings } from './connection';
import { DirectSocket } from './direct-socket';
import { connectFault } from './faults';

/** How long one address has before the next is tried beside it (RFC 8305). */
const HEAD_START_MS = 250;

/** Opens a TCP connection to whichever of the host's addresses answers first. */
export async function dial(
  { host, port, label }: Endpoint,
  role: 'server' | 'proxy',
  timings: ConnectTimings,
  signal: AbortSignal,
): Promise<net.Socket> {
  let addresses: string[] = [];
  try {
    addresses = await addressesOf(host, timings);
    const started = monotonicNow();
    const socket = await firstToConnect(
      addresses.map((address) => ({ host: address, port })),
      signal,
    );
    timings.connect = monotonicNow() - started;
    return socket;
  } catch (error) {
    const tried = addresses.length === 0 || addresses[0] === host ? '' : ` (${addresses.join(', ')})`;
    throw connectFault(error, `${role === 'proxy' ? 'the proxy ' : ''}${label}${tried}`);
  }
}

/** Opens a Unix socket or a named pipe. */
export async function dialPath(path: string, timings: ConnectTimings, signal: AbortSignal): Promise<net.Socket> {
  const started = monotonicNow();
  const socket = await firstToConnect([{ path }], signal).catch((error: unknown) => {
    throw connectFault(error, path);
  });
  timings.connect = monotonicNow() - started;
  return socket;
}

async function addressesOf(host: string, timings: ConnectTimings): Promise<string[]> {
  // A URL's host has a colon only if it is an IPv6 address. Asking `net.isIP` would compile a very large pattern.
  if (host.includes(':') || net.isIPv4(host)) return [host];
  // Hosts files often list one family only, and a development server may listen on either (RFC 6761).
  if (isLocalName(host)) return ['127.0.0.1', '::1'];
  const started = monotonicNow();
  const found = await (await import('node:dns/promises')).lookup(host, { all: true });
  timings.dns = monotonicNow() - started;
  const preferred = found.filter(({ family }) => family === found[0]?.family);
  const others = found.filter(({ family }) => family !== found[0]?.family);
  return found.flatMap((_, index) => [preferred[index]?.address ?? [], others[index]?.address ?? []].flat());
}

/** Node's own `autoSelectFamily` gives up on each address after its head start, which fails on slow links. */
function firstToConnect(candidates: net.SocketConnectOpts[], signal: AbortSignal): Promise<net.Socket> {
  return new Promise((resolve, reject) => {
    const waiting = [...candidates];
    const connecting = new Set<net.Socket>();
    const failures: Error[] = [];
    let timer: NodeJS.Timeout | undefined;

    const stop = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
      for (const socket of connecting) socket.destroy();
    };
    const abort = (): void => {
      stop();
      reject(signal.reason as Error);
    };
    const tryNext = (): void => {
      clearTimeout(timer);
      const candidate = waiting.shift();
      if (!candidate) return;
      // Not `net.connect`, which VS Code replaces. The error listener stays, so no later error is ever unhandled.
      const socket = new DirectSocket().setNoDelay(true);
      connecting.add(socket);
      socket.on('error', (error) => {
        if (!connecting.delete(socket)) return;
        failures.push(error);
        tryNext();
        if (connecting.size > 0) return;
        stop();
        reject(failures.find((failure) => codeOf(failure) === 'ECONNREFUSED') ?? failures[0] ?? error);
      });
      socket.connect(candidate, () => {
        connecting.delete(socket);
        stop();
        resolve(socket);
      });
      if (waiting.length > 0) timer = setTimeout(tryNext, HEAD_START_MS);
    };

    if (signal.aborted) return abort();
    signal.addEventListener('abort', abort);
    tryNext();
  });
}
