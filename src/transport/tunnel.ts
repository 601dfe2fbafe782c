import http from 'node:http';
import type { Socket } from 'node:net';
import type { Endpoint } from './address';
import { ProxyError } from './errors';
import { reasonOf } from './faults';
import type { Proxy } from './proxy';

/** Asks an HTTP proxy, already connected, to join the socket to the target. */
export function openTunnel(socket: Socket, proxy: Proxy, target: Endpoint): Promise<void> {
  return new Promise((resolve, reject) => {
    const request = new http.ClientRequest({
      createConnection: () => socket,
      method: 'CONNECT',
      path: target.label,
      headers: {
        Host: target.label,
        Connection: 'keep-alive',
        ...(proxy.authorization && { 'Proxy-Authorization': proxy.authorization }),
      },
    });
    request.on('connect', ({ statusCode = 0, statusMessage = '' }, _, head) => {
      if (statusCode < 200 || statusCode > 299) return reject(refusal(proxy, target, statusCode, statusMessage));
      if (head.length > 0) socket.unshift(head);
      resolve();
    });
    request.on('error', (cause) => {
      const message = `The proxy ${proxy.url} opened no tunnel to ${target.label}: ${reasonOf(cause)}. Check the proxy's scheme and port.`;
      reject(new ProxyError(message, { cause }));
    });
    request.end();
  });
}

function refusal(proxy: Proxy, target: Endpoint, status: number, statusText: string): ProxyError {
  let advice = 'Check the address, or add the host to NO_PROXY.';
  if (status === 407 || status === 401) {
    advice = proxy.authorization
      ? "Check the user name and password in the proxy's URL."
      : "Put a user name and password in the proxy's URL.";
  }
  return new ProxyError(
    `The proxy ${proxy.url} refused a tunnel to ${target.label}: ${status} ${statusText}. ${advice}`,
  );
}
