import http from 'node:http';
import type { AddressInfo } from 'node:net';

export interface SeenRequest {
  method: string;
  url: string;
  headers: http.IncomingHttpHeaders;
  rawHeaders: string[];
  bytes: Buffer;
  body: string;
}

export type Answer = (request: SeenRequest, response: http.ServerResponse) => unknown;

export function json(response: http.ServerResponse, text: string, status = 200, headers = {}) {
  response.writeHead(status, { 'Content-Type': 'application/json', ...headers }).end(text);
}

/** A loopback server that records what arrives. `routes` answers by the path's first segment; the rest get 200. */
export async function startServer(routes: Record<string, Answer> = {}, address = '127.0.0.1') {
  const seen: SeenRequest[] = [];
  const server = http.createServer(async (incoming, response) => {
    const bytes = Buffer.concat(await incoming.toArray().catch(() => []));
    const { method = '', url = '', headers, rawHeaders } = incoming;
    const request = { method, url, headers, rawHeaders, bytes, body: bytes.toString() };
    seen.push(request);
    const route = routes[url.split(/[/?]/)[1]];
    if (route) await route(request, response);
    else json(response, '{"ok":true}');
  });
  await new Promise<void>((resolve) => server.listen(0, address, resolve));
  const host = `${address}:${(server.address() as AddressInfo).port}`;
  return {
    server,
    host,
    base: `http://${host}`,
    routes,
    seen,
    last: () => seen.at(-1)!,
    urls: () => seen.map(({ url }) => url),
    close: () => new Promise<void>((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}

export type TestServer = Awaited<ReturnType<typeof startServer>>;

/** Call inside a `describe`. Each test gets a server of its own, and may add to its `routes`. */
export function useServer(routes: Record<string, Answer> = {}) {
  const current = {} as TestServer;
  beforeEach(async () => Object.assign(current, await startServer({ ...routes })));
  afterEach(() => current.close());
  return current;
}
