// Small proxies for tests. Whatever host they are asked for, they connect to that port on 127.0.0.1.
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import type { Duplex } from 'node:stream';
import type { Identity } from './tls';

export interface TestProxy {
  server: net.Server;
  /** Such as `CONNECT host:443`. */
  log: string[];
}

function join(client: Duplex, port: number, greeting: string | Buffer): void {
  const upstream = new net.Socket().connect(port, '127.0.0.1', () => {
    client.write(greeting);
    client.pipe(upstream).pipe(client);
  });
  upstream.on('error', () => client.destroy());
  client.on('error', () => undefined).on('close', () => upstream.destroy());
}

/** `credentials` is `user:password`. With an identity, the proxy itself speaks TLS. */
export function httpProxy(credentials?: string, identity?: Identity): TestProxy {
  const log: string[] = [];
  const admits = ({ method, url, headers }: http.IncomingMessage) => {
    log.push(`${method} ${url}`);
    return !credentials || headers['proxy-authorization'] === `Basic ${Buffer.from(credentials).toString('base64')}`;
  };
  const server = identity ? https.createServer(identity) : http.createServer();
  server.on('request', (request, response) => {
    if (!admits(request)) return response.writeHead(407).end();
    const { port, pathname, search } = new URL(request.url ?? '');
    delete request.headers['proxy-authorization'];
    const { method, headers } = request;
    const upstream = new http.ClientRequest({
      host: '127.0.0.1',
      port,
      path: pathname + search,
      method,
      headers,
      agent: false,
    });
    upstream.on('response', (answer) => answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers)));
    request.pipe(upstream.on('error', () => response.destroy()));
  });
  server.on('connect', (request, client) => {
    if (admits(request)) join(client, Number(request.url?.split(':').at(-1)), 'HTTP/1.1 200 OK\r\n\r\n');
    else client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  });
  return { server, log };
}

/** SOCKS5 with a user name and password, for targets given by name. */
export function socksProxy(credentials: string): TestProxy {
  const log: string[] = [];
  const server = net.createServer(async (client) => {
    const ask = async (answer?: number[]): Promise<Buffer> => {
      if (answer) client.write(Buffer.from(answer));
      return (await once(client, 'data'))[0];
    };
    await ask();
    const login = await ask([5, 2]);
    const userEnd = 2 + login[1];
    if (`${login.subarray(2, userEnd)}:${login.subarray(userEnd + 1)}` !== credentials)
      return client.end(Buffer.from([1, 1]));
    const target = await ask([1, 0]);
    const port = target.readUInt16BE(target.length - 2);
    log.push(`SOCKS ${target.subarray(5, -2)}:${port}`);
    join(client, port, Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
  });
  return { server, log };
}
