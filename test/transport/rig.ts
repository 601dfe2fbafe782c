// What the tests of transfers share: servers on loopback, a scratch folder and a client, all gone after each test.
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { TransferOptions } from '../../src/transfer/options';
import { transfer } from '../../src/transfer/transfer';
import { bodyOf, type OutgoingRequest } from '../../src/prepare/request';
import type { TlsSettings } from '../../src/transport/exchange';
import { Transport } from '../../src/transport/transport';

export interface Sending
  extends Partial<Omit<TransferOptions, 'tls'>>, Partial<Omit<OutgoingRequest, 'headers' | 'body'>> {
  headers?: Record<string, string> | [string, string][];
  body?: string | OutgoingRequest['body'];
  tls?: Partial<TlsSettings>;
}

export interface Seen {
  method: string;
  url: string;
  headers: http.IncomingHttpHeaders;
  rawHeaders: string[];
  body: Buffer;
}

export function prepared(url: string, sending: Sending): [OutgoingRequest, TransferOptions] {
  const { method = 'GET', headers = {}, body, version = '1.1', socketPath, tls, ...options } = sending;
  return [
    {
      method,
      url,
      headers: (Array.isArray(headers) ? headers : Object.entries(headers)).map(([name, value]) => ({ name, value })),
      body: typeof body === 'string' ? bodyOf([{ bytes: Buffer.from(body) }]) : body,
      version,
      socketPath,
    },
    {
      signal: new AbortController().signal,
      followRedirects: true,
      connectTimeoutMs: 0,
      idleTimeoutMs: 0,
      retries: 0,
      tls: { verify: true, caFiles: [], clientCertificates: {}, trustedCertificates: {}, ...tls },
      ...options,
    },
  ];
}

export class Rig {
  transport = new Transport();
  /** Every request that a server of `serve` has had. */
  seen: Seen[] = [];
  /** The servers' ends of the connections that are open. */
  readonly sockets = new Set<net.Socket>();
  connections = 0;
  private cleanUps: (() => unknown)[] = [];
  private scratch: string | undefined;

  get folder(): string {
    return (this.scratch ??= fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'transfer-test-'))));
  }

  path(name: string): string {
    return path.join(this.folder, name);
  }

  write(name: string, content: string | Buffer): string {
    fs.writeFileSync(this.path(name), content);
    return this.path(name);
  }

  files(): string[] {
    return fs.readdirSync(this.folder).sort();
  }

  /** For this test, `os.tmpdir()` is an empty folder. */
  useOwnTemporaryFolder(): string {
    const name = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
    const before = process.env[name];
    const folder = this.path('.tmp');
    fs.mkdirSync(folder);
    process.env[name] = folder;
    this.afterTest(() => (before === undefined ? delete process.env[name] : (process.env[name] = before)));
    return folder;
  }

  afterTest(cleanUp: () => unknown): void {
    this.cleanUps.push(cleanUp);
  }

  /** Resolves to the port. */
  async listen(server: net.Server, where: net.ListenOptions = {}): Promise<number> {
    server.on('connection', (socket) => {
      this.connections++;
      this.sockets.add(socket);
      socket.on('error', () => undefined).on('close', () => this.sockets.delete(socket));
    });
    await new Promise<void>((resolve, reject) =>
      server.on('error', reject).listen(where.path ? where : { port: 0, host: '127.0.0.1', ...where }, resolve),
    );
    this.afterTest(() => server.close());
    return (server.address() as net.AddressInfo).port;
  }

  /** Records each request whole, then lets `answer` respond. */
  recording(answer: http.RequestListener = (_, response) => response.end('ok')): http.RequestListener {
    return (request, response) => {
      const chunks: Buffer[] = [];
      request.on('data', (chunk) => chunks.push(chunk));
      request.on('end', () => {
        const { method = '', url = '', headers, rawHeaders } = request;
        this.seen.push({ method, url, headers, rawHeaders, body: Buffer.concat(chunks) });
        answer(request, response);
      });
    };
  }

  /** Resolves to the origin. */
  async serve(answer?: http.RequestListener): Promise<string> {
    return `http://127.0.0.1:${await this.listen(http.createServer(this.recording(answer)))}`;
  }

  /** A server that speaks for itself. `answer` gets each chunk that arrives. */
  async serveRaw(answer: (socket: net.Socket, received: Buffer) => void): Promise<string> {
    const server = net.createServer((socket) => socket.on('data', (chunk) => answer(socket, chunk)));
    return `http://127.0.0.1:${await this.listen(server)}`;
  }

  async unusedPort(): Promise<number> {
    const server = net.createServer();
    const port = await this.listen(server);
    await new Promise((resolve) => server.close(resolve));
    return port;
  }

  async send(url: string, sending: Sending = {}) {
    const notes: string[] = [];
    const result = await transfer(this.transport, ...prepared(url, { onNote: (note) => notes.push(note), ...sending }));
    const { response, error, upgraded } = result;
    const bytes = (await response?.body.read(0, 2 ** 25)) ?? Buffer.alloc(0);
    result.release();
    const hops = response?.hops ?? [];
    return { response, error, upgraded, notes, bytes, hops, text: bytes.toString(), message: error?.message ?? '' };
  }

  /** Sends with `>>! name`, or `>> name`. */
  save(url: string, name: string, { overwrite = true, ...sending }: Sending & { overwrite?: boolean } = {}) {
    return this.send(url, { save: { path: this.path(name), isFolder: name.endsWith('/'), overwrite }, ...sending });
  }

  async reset(): Promise<void> {
    this.transport.close();
    for (const socket of this.sockets) socket.destroy();
    for (const cleanUp of this.cleanUps.reverse()) await cleanUp();
    if (this.scratch) fs.rmSync(this.scratch, { recursive: true, force: true });
    this.sockets.clear();
    Object.assign(this, { transport: new Transport(), seen: [], connections: 0, cleanUps: [], scratch: undefined });
  }
}

export function useRig(): Rig {
  const rig = new Rig();
  afterEach(() => rig.reset());
  return rig;
}

export function fileBody(file: string) {
  return bodyOf([{ file, size: fs.statSync(file).size }]);
}

export async function until(condition: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 10_000; !condition(); await delay(2)) {
    if (Date.now() > deadline) throw new Error(`Never true: ${condition}`);
  }
}
