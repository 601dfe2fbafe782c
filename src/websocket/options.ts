import type { ReceivedResponse } from '../body/response';
import type { SocketStep } from '../prepare/request';
import type { StopOptions } from '../transfer/options';
import type { SendOptions } from '../transport/exchange';

export interface ConverseOptions extends SendOptions, StopOptions {
  readonly steps: readonly SocketStep[];
  /** True where someone watches and will close the connection. Otherwise it ends by itself. */
  readonly keepOpen: boolean;
  onResponse?(this: void, response: ReceivedResponse): void;
}
