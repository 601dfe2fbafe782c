import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CancelledError, codeOf, messageOf } from '../../errors';
import { OAuthConfigurationError, SignInFailedError } from './errors';

const DEFAULT_REDIRECT_URL = 'http://127.0.0.1/callback';
const PATIENCE_MINUTES = 10;
const ORIGIN = /^(http:\/\/(?:\[[^\]]*\]|[^/:?#]*))(?::(\d*))?/i;

export function isLoopback(url: URL): boolean {
  return url.protocol === 'http:' && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
}

/** Receives the browser's return from the provider, on loopback only. */
export class RedirectListener {
  private readonly servers: Server[] = [];
  private readonly closed = new AbortController();
  private deliver: ((answer: URLSearchParams) => void) | undefined;

  constructor(
    private readonly id: string,
    private readonly state: string,
  ) {}

  /** Returns the URL as written, with a free port filled in where it names none. */
  async listen(redirectUrl = DEFAULT_REDIRECT_URL): Promise<string> {
    const origin = ORIGIN.exec(redirectUrl);
    if (!origin || !URL.canParse(redirectUrl) || !isLoopback(new URL(redirectUrl))) {
      throw new OAuthConfigurationError(
        this.id,
        `"Redirect URL" is "${redirectUrl}", where Reqline cannot receive the code. ` +
          'Use a loopback URL such as http://localhost:8400/callback, and register it with the provider.',
      );
    }
    const { hostname } = new URL(redirectUrl);
    const wanted = Number(origin[2] ?? 0);
    try {
      const port = await this.bind(hostname === 'localhost' ? '127.0.0.1' : hostname.replace(/[[\]]/g, ''), wanted);
      if (hostname === 'localhost') await this.bindIpv6(port);
      return redirectUrl.replace(ORIGIN, `$1:${port}`);
    } catch (error) {
      const reason = codeOf(error) === 'EADDRINUSE' ? 'another program is using it' : messageOf(error);
      throw new SignInFailedError(this.id, `The port of "Redirect URL" ${redirectUrl} cannot be opened: ${reason}.`);
    }
  }

  /** The query of the first redirect that carries the right `state`. */
  answer(signal: AbortSignal): Promise<URLSearchParams> {
    return new Promise((resolve, reject) => {
      this.deliver = resolve;
      const problem = `The browser did not come back with the right state within ${PATIENCE_MINUTES} minutes.`;
      const timer = setTimeout(() => reject(new SignInFailedError(this.id, problem)), PATIENCE_MINUTES * 60_000);
      this.closed.signal.addEventListener('abort', () => clearTimeout(timer));
      signal.addEventListener('abort', () => reject(new CancelledError()), { signal: this.closed.signal });
    });
  }

  close(): void {
    this.closed.abort();
    for (const server of this.servers) server.close().closeAllConnections();
  }

  private async bind(address: string, port: number): Promise<number> {
    const server = createServer((request, response) => this.respond(request, response));
    await once(server.listen(port, address), 'listening');
    this.servers.push(server);
    return (server.address() as AddressInfo).port;
  }

  /** A browser may take `localhost` for either address. A machine may lack IPv6, but no other program may get the code. */
  private async bindIpv6(port: number): Promise<void> {
    try {
      await this.bind('::1', port);
    } catch (error) {
      if (codeOf(error) === 'EADDRINUSE') throw error;
    }
  }

  /** The path is not compared, because the port forwarding of a remote window may change it. */
  private respond(request: IncomingMessage, response: ServerResponse): void {
    const query = new URLSearchParams(/\?(.*)/.exec(request.url ?? '')?.[1]);
    const isOurs = query.get('state') === this.state;
    response.writeHead(isOurs ? 200 : 400, {
      'Content-Type': 'text/plain; charset=utf-8',
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-store',
      Connection: 'close',
    });
    if (!isOurs) {
      response.end('This is not the sign-in that Reqline is waiting for: its state is missing or different.');
      return;
    }
    response.once('close', () => this.deliver?.(query));
    const outcome = query.get('code') ? 'Reqline has received the sign-in.' : 'The sign-in failed; Reqline shows why.';
    response.end(`${outcome} You can close this tab.`);
  }
}
