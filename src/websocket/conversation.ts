import type { WebSocket } from 'ws';
import type { Channel } from '../body/response';
import { CancelledError, codeOf, messageOf, ReqlineError } from '../errors';
import { formatBytes } from '../units';
import { LARGEST_MESSAGE } from './client';
import { closedWithError, ConversationError, MessageTooLargeError } from './errors';
import { MessageLog } from './message-log';

const NORMAL_CLOSURE = 1000;
const GOING_AWAY = 1001;
const NO_STATUS = 1005;
const NO_CLOSE_FRAME = 1006;
const FIRST_APPLICATION_CODE = 3000;

/** An open WebSocket whose every message goes into a log. */
export class Conversation implements Channel {
  readonly log: MessageLog;
  /** Resolves when the connection is gone, for whatever reason. */
  readonly closed: Promise<void>;
  /** The first thing that went wrong. */
  error: ReqlineError | undefined;
  /** The code and reason, if it was the server that closed. */
  serverFarewell: string | undefined;
  /** Set if the server's close message has a code that tells of a fault. */
  closeError: ConversationError | undefined;
  receivedCount = 0;
  private isClosingHere = false;
  private wake: (() => void) | undefined;

  /** Messages after the first `mostLogged` that are received stay out of the log. */
  constructor(
    private readonly socket: WebSocket,
    private readonly mostLogged = Infinity,
  ) {
    this.log = new MessageLog(socket, (fault) => this.fail(fault));
    socket.on('message', (data: Buffer, isBinary) => {
      if (this.receivedCount++ < mostLogged)
        this.log.add('received', isBinary ? 'binary' : 'text', data.toString(isBinary ? 'base64' : 'utf8'));
      this.wake?.();
    });
    // ws has told the server and is closing by itself.
    socket.on('error', (fault) => (this.error ??= errorOf(fault)));
    this.closed = new Promise((resolve) => {
      socket.once('close', (code, reason) => {
        this.onClose(code, reason.toString());
        resolve();
      });
    });
  }

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  /** Resolves when the message has left. */
  send(data: string | Buffer): Promise<void> {
    return new Promise((resolve, reject) => {
      if (!this.isOpen) throw new ConversationError('The WebSocket is closed, so the message was not sent.');
      checkSize(data);
      if (typeof data === 'string') this.log.add('sent', 'text', data);
      else this.log.add('sent', 'binary', data.toString('base64'));
      this.socket.send(data, (fault) => (fault ? reject(errorOf(fault)) : resolve()));
    });
  }

  close(): void {
    if (!this.isOpen) return;
    this.isClosingHere = true;
    this.log.add('sent', 'close', String(NORMAL_CLOSURE));
    this.socket.close(NORMAL_CLOSURE);
  }

  /** Says goodbye, but waits for no answer. */
  fail(fault: unknown): void {
    this.error ??= errorOf(fault);
    this.close();
    this.socket.terminate();
  }

  readonly cancel = (): void => this.fail(new CancelledError());

  /** Resolves to false if the time passes with no message and no close. 0 is no limit. */
  nextEvent(limitMs: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = limitMs > 0 ? setTimeout(resolve, limitMs, false) : undefined;
      this.wake = () => {
        this.wake = undefined;
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  /** An application's own code may just be its way to say goodbye, so it is let pass once we have heard enough. */
  private isFault(code: number): boolean {
    if (code >= FIRST_APPLICATION_CODE) return !this.isClosingHere && this.receivedCount < this.mostLogged;
    return ![NORMAL_CLOSURE, GOING_AWAY, NO_STATUS].includes(code);
  }

  private onClose(code: number, reason: string): void {
    if (code !== NO_CLOSE_FRAME) {
      const farewell = code === NO_STATUS ? '' : `${code} ${reason}`.trim();
      this.log.add('received', 'close', farewell);
      if (!this.isClosingHere) this.serverFarewell = farewell;
      if (this.isFault(code)) this.closeError = closedWithError(code, reason);
    } else if (!this.isClosingHere) {
      this.error ??= new ConversationError('The WebSocket was cut: the connection ended without a close message.');
    }
    this.wake?.();
  }
}

export function checkSize(message: string | Buffer): void {
  const size = Buffer.byteLength(message);
  if (size > LARGEST_MESSAGE) {
    throw new MessageTooLargeError(
      `A WebSocket message may have ${formatBytes(LARGEST_MESSAGE)} at most; this one has ${size} bytes.`,
    );
  }
}

function errorOf(fault: unknown): ReqlineError {
  if (fault instanceof ReqlineError) return fault;
  const problem =
    codeOf(fault) === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH'
      ? `the server sent a message over the limit of ${formatBytes(LARGEST_MESSAGE)}`
      : messageOf(fault);
  return new ConversationError(`The WebSocket was closed: ${problem}.`, { cause: fault });
}
