import type { ReceivedResponse } from '../body/response';
import type { SaveTarget } from '../prepare/request';
import type { StopAfter } from '../syntax/directives';
import type { SendOptions } from '../transport/exchange';

/** How a stream that may never end is brought to an end that is no failure. */
export interface StopOptions {
  /** The time counts from the arrival of the head. */
  readonly stopAfter?: StopAfter;
  /** Stops it now. */
  readonly stopSignal?: AbortSignal;
  /** Called when a body with no announced end has gone on for a while, and no time limit will end it. */
  onLongStream?(this: void): void;
}

/** Takes a body's bytes for good, as a pipe does. */
export interface Outlet {
  /** Something reads the body afterwards. */
  readonly needsCopy: boolean;
  /** A small body is held back until its end, so that it can still be replaced if it proves undecodable. */
  readonly mayWait: boolean;
  write(chunk: Buffer): Promise<void>;
}

export interface TransferOptions extends SendOptions, StopOptions {
  readonly save?: SaveTarget;
  /** In hexadecimal. A body with another hash is an error, and is not saved. */
  readonly sha256?: string;
  /**
   * Called when the head has arrived and the body is growing; not for a body that is being saved. The result has
   * another response if this one is cut and retried, which calls this again, or if its body proves undecodable.
   */
  onResponse?(this: void, response: ReceivedResponse): void;
  /** Asked just before `onResponse`. Once the outlet has had a byte, the request is not retried. */
  outletFor?(this: void, response: ReceivedResponse): Outlet | undefined;
}
