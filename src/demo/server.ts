import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { codeOf, messageOf } from '../errors';
import { Tickets, type Identity } from './accounts';
import { DEMO_HOST, USUAL_PORT } from './address';
import { bookRoutes } from './books';
import { serveChat } from './chat';
import { echoRoutes } from './echo';
import { oauthRoutes } from './oauth';
import { Refusal, sendJson, type Routes } from './route';
import { signInRoutes } from './sign-in';
import { streamRoutes } from './streams';

const LARGEST_BODY = 1_000_000;
const NEARBY_PORTS = 10;
const ID_IN_PATH = /(?<=\/)\d+$/;

export interface Demo {
  readonly port: number;
  close(): void;
}

/** The API that examples/ talks to, on loopback. Port 0 takes any free one. */
export async function startDemo(port: number): Promise<Demo> {
  const tokens = new Tickets<Identity>();
  const routes = {
    ...bookRoutes(),
    ...echoRoutes(),
    ...streamRoutes(),
    ...signInRoutes(tokens),
    ...oauthRoutes(tokens),
  };
  const server = createServer((request, response) => {
    answer(routes, request, response).catch((error: unknown) => refuse(response, error));
  });
  const endChats = serveChat(server, LARGEST_BODY);
  await once(server.listen(port, DEMO_HOST), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      endChats();
      server.close().closeAllConnections();
    },
  };
}

/** Tries the ports in a fixed order, so that a user who is moved off the usual one tends to get the same again. */
export async function startDemoOnFreePort(): Promise<Demo> {
  for (let port = USUAL_PORT; port < USUAL_PORT + NEARBY_PORTS; port++) {
    try {
      return await startDemo(port);
    } catch (error) {
      // Windows answers EACCES for a port that it has reserved.
      if (codeOf(error) !== 'EADDRINUSE' && codeOf(error) !== 'EACCES') throw error;
    }
  }
  return startDemo(0);
}

async function answer(routes: Routes, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const url = new URL(`http://${DEMO_HOST}:${request.socket.localPort}${request.url}`);
  const path = url.pathname.replace(ID_IN_PATH, ':id');
  const body = await readBody(request);
  const handle = routes[`${request.method === 'HEAD' ? 'GET' : request.method} ${path}`] ?? routes[`* ${path}`];
  if (!handle) throw new Refusal(404, `The demo has no such route. It has: ${Object.keys(routes).join(', ')}.`);
  await handle({ request, response, url, body, id: Number(ID_IN_PATH.exec(url.pathname)?.[0]) });
}

/** Reads a body that is too large to its end as well, so that the client gets the answer and not a reset. */
async function readBody(request: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= LARGEST_BODY) chunks.push(chunk);
  }
  if (size > LARGEST_BODY) throw new Refusal(413, 'The demo takes bodies of up to 1 MB.');
  return Buffer.concat(chunks);
}

function refuse(response: ServerResponse, error: unknown): void {
  if (response.headersSent) response.destroy();
  else if (error instanceof Refusal) sendJson(response, error.status, { error: error.message }, error.headers);
  else sendJson(response, 500, { error: messageOf(error) });
}
