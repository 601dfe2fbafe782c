import type { Readable, Writable } from 'node:stream';
import { CancelledError } from '../errors';
import { type Header, headerValue } from '../headers';
import type { OutgoingBody, OutgoingRequest } from '../prepare/request';
import { formatBytes } from '../units';
import { MAX_INTERIM, type Reply, type ReplyHead, type Route } from './connection';
import type { SendOptions, StatusAndHeaders } from './exchange';
import { bodyFault, idleTimeout } from './faults';
import { IncomingBody } from './incoming-body';
import { ProgressMeter } from './progress';

/** A body this small, and in memory, goes out in one write with the head. */
const SMALL_BODY_BYTES = 64 * 1024;
/** How long a body waits for `100 Continue`, which not every server sends. */
const CONTINUE_WAIT_MS = 1000;
/** How long an upload may stall once the whole response has arrived. */
const UPLOAD_GRACE_MS = 1000;

/**
 * One request and its response, in either version of HTTP. Every way for it to end leads through `settle`, which acts
 * once: it fails the promise of the head, or ends the body, and frees the connection.
 */
export abstract class Call {
  readonly reply: Promise<Reply>;
  protected body: IncomingBody | undefined;
  protected readonly interim: StatusAndHeaders[] = [];

  private resolve!: (reply: Reply) => void;
  private reject!: (error: Error) => void;
  private isSettled = false;
  private status = 0;
  private hasResponseEnded = false;
  private upload: 'waiting' | 'running' | 'done' | 'broken' = 'waiting';
  private uploaded = 0;
  private meter: ProgressMeter | undefined;
  private timer: NodeJS.Timeout | undefined;
  private proceed: (() => void) | undefined;
  private wakeUpload: ((error?: Error | null) => void) | undefined;

  constructor(
    protected readonly request: OutgoingRequest,
    protected readonly route: Route,
    protected readonly options: SendOptions,
  ) {
    this.reply = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  /** Frees the connection. `isClean` says that both the request and the response were complete. */
  protected abstract release(isClean: boolean): void;

  /** Explains a connection that ended before the head of a response. */
  protected abstract headFault(cause: unknown): Error;

  protected start(sink: Writable): void {
    const { body, headers } = this.request;
    this.options.signal.addEventListener('abort', this.cancel);
    if (this.options.signal.aborted) return this.cancel();
    if (!body) return this.endUpload(sink);
    if (headerValue(headers, 'expect')?.toLowerCase() !== '100-continue') return this.send(body, sink);
    this.proceed = () => this.send(body, sink);
    this.timer = setTimeout(() => this.onContinue(), CONTINUE_WAIT_MS);
  }

  protected onInterim(head: StatusAndHeaders): void {
    if (this.interim.length < MAX_INTERIM) this.interim.push(head);
    if (head.status === 100) this.onContinue();
  }

  protected onHead(head: ReplyHead, source: Readable | undefined, endsWithConnection = false): void {
    if (this.isSettled) return;
    this.status = head.status;
    if (head.status < 300) this.onContinue();
    const isEmpty = this.request.method === 'HEAD' || head.status === 204 || head.status === 304 || !source;
    const expected = isEmpty ? 0 : contentLength(head.headers);
    this.body = new IncomingBody(source, expected, endsWithConnection && expected === undefined, this.cancel);
    this.resolve({ head, interim: this.interim, body: this.body });
  }

  /** A server may answer before it has the whole request. After a success the upload goes on while it makes way. */
  protected onEnd(): void {
    if (this.isSettled || this.hasResponseEnded) return;
    this.hasResponseEnded = true;
    if (this.upload !== 'running' || this.status >= 300) return this.settle();
    this.timer = setTimeout(() => this.settle(), UPLOAD_GRACE_MS);
  }

  protected onBroken(cause: unknown): void {
    if (this.isSettled) return;
    if (this.hasResponseEnded) return this.settle();
    if (!this.body) return this.settle(this.headFault(cause));
    this.body.salvage();
    if (this.body.received === this.body.expected && this.body.expected > 0) return this.settle();
    this.settle(bodyFault(cause, this.route.place, this.body.received, this.body.expected));
  }

  /** Returns false if the silence is the reader's doing, and the clock should start again. */
  protected onSilence(): boolean {
    if (this.body?.isHeldBack) return false;
    this.settle(this.hasResponseEnded ? undefined : idleTimeout(this.route.place, this.options.idleTimeoutMs));
    return true;
  }

  protected settle(failure?: Error): void {
    if (this.isSettled) return;
    this.isSettled = true;
    this.options.signal.removeEventListener('abort', this.cancel);
    clearTimeout(this.timer);
    this.proceed = undefined;
    this.meter?.stop();
    this.wakeUpload?.();
    if (!failure && this.upload !== 'done') this.noteShortUpload();
    if (this.body) this.body.end(failure);
    else this.reject(failure ?? new CancelledError());
    this.release(!failure && this.upload === 'done');
  }

  private readonly cancel = (): void => this.settle(new CancelledError());

  private onContinue(): void {
    const { proceed } = this;
    if (!proceed) return;
    this.proceed = undefined;
    clearTimeout(this.timer);
    proceed();
  }

  private send(body: OutgoingBody, sink: Writable): void {
    const inMemory = body.parts.flatMap((part) => ('bytes' in part ? part.bytes : []));
    if (body.length <= SMALL_BODY_BYTES && inMemory.length === body.parts.length) {
      return this.endUpload(sink, Buffer.concat(inMemory));
    }
    this.upload = 'running';
    const { onProgress } = this.options;
    this.meter = onProgress && new ProgressMeter('upload', body.length, () => this.uploaded, onProgress);
    this.sendInChunks(body, sink).catch((error: Error) => this.settle(error));
  }

  private async sendInChunks(body: OutgoingBody, sink: Writable): Promise<void> {
    const { outgoingChunks } = await import('./outgoing-chunks');
    for await (const chunk of outgoingChunks(body)) {
      if (this.isSettled) return;
      const failure = await new Promise((resolve) => sink.write(chunk, (this.wakeUpload = resolve)));
      if (failure || this.isSettled) {
        // The reading side tells what became of the connection, and may yet deliver a response.
        this.upload = 'broken';
        return;
      }
      this.uploaded += chunk.length;
      if (this.hasResponseEnded) this.timer?.refresh();
    }
    if (this.isSettled) return;
    this.meter?.stop();
    this.endUpload(sink);
    if (this.hasResponseEnded) this.settle();
  }

  private endUpload(sink: Writable, lastChunk?: Buffer): void {
    this.upload = 'done';
    sink.end(lastChunk);
  }

  private noteShortUpload(): void {
    const sent = `${formatBytes(this.uploaded)} of ${formatBytes(this.request.body?.length ?? 0)}`;
    this.options.onNote?.(`The server answered before the upload had ended: ${sent} went out.`);
  }
}

function contentLength(headers: readonly Header[]): number | undefined {
  const length = Number.parseInt(headerValue(headers, 'content-length') ?? '', 10);
  return Number.isSafeInteger(length) ? length : undefined;
}
