import type { Worker } from 'node:worker_threads';
import { CancelledError, messageOf, TransferError } from '../errors';
import type { ReceivedBody } from '../body/response';
import { firstScreenOf } from './first-screen';
import type { Answer, FromWorker, Query, QueryName, ToWorker, ViewOptions, ViewStatus } from './protocol';
import { startWorker } from './start-worker';

class ViewError extends TransferError {
  override readonly name = 'ViewError';
}

/** The rows of one body. It holds the body until it is closed. */
export interface RowView {
  ask<Name extends QueryName>(query: Query<Name>): Promise<Answer<Name>>;
  close(): void;
}

interface Listener {
  onStatus(status: ViewStatus): void;
  onFailure(reason: string): void;
}

/** The thread that indexes and reads bodies, shared by all views. It starts on first use. */
export class ViewWorker {
  private worker: Worker | undefined;
  private readonly listeners = new Map<number, Listener>();
  private readonly questions = new Map<number, { resolve(answer: unknown): void; reject(error: Error): void }>();
  private lastId = 0;

  /** Starts the thread ahead of need, so that a response does not wait for it. */
  warmUp(): Worker {
    if (this.worker) return this.worker;
    const worker = startWorker();
    worker.on('message', (message: FromWorker) => this.receive(message));
    worker.on('error', (error) => this.fail(messageOf(error)));
    return (this.worker = worker);
  }

  open(body: ReceivedBody, options: ViewOptions, listener: Listener): RowView {
    const view = ++this.lastId;
    const release = body.hold();
    const isOpen = (): boolean => this.listeners.has(view);
    const post = (message: ToWorker): void => this.worker?.postMessage(message);
    const grow = (): void => post({ type: 'grow', view, extent: { size: body.size, state: body.state } });
    let stopWatching: (() => void) | undefined;
    this.warmUp();
    this.listeners.set(view, listener);
    const start = async (): Promise<void> => {
      // Colours and cells come only from the worker.
      const firstScreen = options.language || options.delimiter ? undefined : await firstScreenOf(body, options);
      if (!isOpen()) return;
      if (firstScreen) listener.onStatus(firstScreen);
      const file = await body.toFile();
      if (!isOpen()) return;
      post({ type: 'open', view, file, stamp: body.stamp, options });
      grow();
      stopWatching = body.onChange(grow);
    };
    const opened = start().catch((error) => this.listeners.get(view)?.onFailure(messageOf(error)));
    return {
      ask: async <Name extends QueryName>(query: Query<Name>) => {
        await opened;
        if (!isOpen()) throw new CancelledError();
        const id = ++this.lastId;
        post({ type: 'ask', view, id, query: query as Query });
        return (await new Promise((resolve, reject) => this.questions.set(id, { resolve, reject }))) as Answer<Name>;
      },
      close: () => {
        this.listeners.delete(view);
        stopWatching?.();
        post({ type: 'close', view });
        release();
      },
    };
  }

  /** Ends the thread. The next view starts another. */
  stop(): void {
    void this.worker?.removeAllListeners('message').terminate();
    this.abandon(new CancelledError());
  }

  private receive(message: FromWorker): void {
    if (message.type === 'status') return this.listeners.get(message.view)?.onStatus(message.status);
    if (message.type === 'failure') return this.listeners.get(message.view)?.onFailure(message.error);
    const question = this.questions.get(message.id);
    this.questions.delete(message.id);
    if (message.error === undefined) question?.resolve(message.answer);
    else question?.reject(new ViewError(message.error));
  }

  private fail(reason: string): void {
    const listeners = [...this.listeners.values()];
    this.abandon(new ViewError(reason));
    for (const listener of listeners) listener.onFailure(reason);
  }

  private abandon(error: Error): void {
    this.worker = undefined;
    this.listeners.clear();
    for (const question of this.questions.values()) question.reject(error);
    this.questions.clear();
  }
}
