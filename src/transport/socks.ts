import type { Socket } from 'node:net';
import { SocksClient } from 'socks';
import { messageOf } from '../errors';
import type { Endpoint } from './address';
import { MAX_TIMER_MS } from './connection';
import { ProxyError } from './errors';
import type { Proxy } from './proxy';

/** Asks a SOCKS5 proxy, already connected, to join the socket to the target. The proxy resolves the name. */
export async function openSocksTunnel(socket: Socket, proxy: Proxy, target: Endpoint): Promise<void> {
  try {
    await SocksClient.createConnection({
      existing_socket: socket,
      command: 'connect',
      destination: { host: target.host, port: target.port },
      proxy: { type: 5, host: proxy.host, port: proxy.port, userId: proxy.user, password: proxy.password },
      // The caller keeps the time limit.
      timeout: MAX_TIMER_MS,
    });
    // The library hands the socket back, and resumes it, one turn later.
    await new Promise(setImmediate);
  } catch (error) {
    // The library's error holds the password, so it is not kept as the cause.
    throw new ProxyError(
      `The proxy ${proxy.url} opened no tunnel to ${target.label}: ${messageOf(error)}. Check the address, and the user name and password in the proxy's URL.`,
    );
  }
}
