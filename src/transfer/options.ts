import type { ReceivedResponse } from '../body/response';
import type { SaveTarget } from '../prepare/request';
import type { SendOptions } from '../transport/exchange';

export interface TransferOptions extends SendOptions {
  readonly save?: SaveTarget;
  /** In hexadecimal. A body with another hash is an error, and is not saved. */
  readonly sha256?: string;
  /**
   * Called when the head has arrived and the body is growing; not for a body that is being saved. The result has
   * another response if this one is cut and retried, which calls this again, or if its body proves undecodable.
   */
  onResponse?(this: void, response: ReceivedResponse): void;
}
