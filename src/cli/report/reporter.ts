import type { ReceivedResponse } from '../../body/response';
import type { RequestResult, RunEvent } from '../../run/events';
import type { RunSummary } from '../../run/options';
import type { RequestNode } from '../../syntax/tree';
import type { Outlet } from '../../transfer/options';
import type { RunFlags } from '../run/flags';
import type { Terminal } from '../terminal/terminal';

export interface ReportContext {
  readonly terminal: Terminal;
  readonly flags: RunFlags;
  /** Set if the run is of one request, besides its prerequisites. */
  readonly onlyRequest: RequestNode | undefined;
  readonly signal: AbortSignal;
  /** Cancels the run because a stream's reader has gone. That is no failure if the body was the whole output. */
  stopUnreadStream(isWholeOutput: boolean): void;
}

export interface RunEnd {
  readonly summary: RunSummary;
  readonly durationMs: number;
  readonly wasInterrupted: boolean;
}

/** One of the things that a run writes. */
export interface Reporter {
  /** Each event as it happens. */
  listen?(event: RunEvent): Promise<void> | void;
  /** Takes the body of the run's request as it arrives. */
  outletFor?(response: ReceivedResponse): Outlet | undefined;
  /** Each result in file order. */
  report?(result: RequestResult): void | Promise<void>;
  end?(end: RunEnd): void | Promise<void>;
}
