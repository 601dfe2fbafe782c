import type * as vscode from 'vscode';
import type { Remedy } from '../errors';
import type { SaveTarget } from '../prepare/request';
import type { Attempt, RequestResult, RequestSource, RunEvent, RunListener } from '../run/events';
import type { RunTarget } from '../run/options';
import type { Session } from '../run/session';
import type { HttpDocument, RequestNode } from '../syntax/tree';
import type { Anchors, FoundRequest } from './anchors';
import type { Documents } from './documents';
import type { Records } from './history/records';
import type { ExchangeState } from './panel/exchange-state';
import type { WorkspaceFiles } from './request-files/workspace-files';
import type { RequestIds } from './results/request-ids';
import type { RequestStatus } from './results/status';

export interface EnvironmentChoice {
  /** Each workspace folder has its own. Without a file: that of the first folder, or of a window that has none. */
  of(file: string | undefined): string | undefined;
  /** For the folder of a file, or for every folder. A folder's own path will do for the file. */
  select(name: string | undefined, file?: string): Promise<void>;
  /** Which files share the choice of this one, such as `the folder api`; `undefined` if the whole workspace does. */
  reachOf(file: string | undefined): string | undefined;
  /** Cuts a run wherever the environment changes, and keeps its order. */
  split(targets: readonly RunTarget[]): { environment: string | undefined; targets: RunTarget[] }[];
  /** The names on offer for a file, or for the whole workspace. */
  names(file?: string): Promise<string[]>;
  /** Fires when the choice changes, and when an environment file, a `.env` file or a setting does. */
  readonly onDidChange: vscode.Event<void>;
}

export interface SendOptions {
  /** In place of the chosen environment. */
  readonly environment?: { readonly name: string | undefined };
  readonly saveTo?: SaveTarget;
  /** False leaves the response panel as it is. */
  readonly show?: boolean;
  /** Sends as a run does: a disabled request is skipped, and a WebSocket is closed so that its checks can run. */
  readonly isTest?: boolean;
  readonly signal?: AbortSignal;
  /** Gets the events of this send alone. */
  readonly listener?: RunListener;
}

export interface ExchangeEvent {
  readonly type: RunEvent['type'];
  /** With the event applied. */
  readonly state: ExchangeState;
  /** Whether the response panel follows its send. */
  readonly isShown: boolean;
}

export interface Sender {
  send(targets: readonly RunTarget[], options?: SendOptions): Promise<void>;
  sendRequest(request: FoundRequest, options?: SendOptions): Promise<void>;
  /** The request that a source was made from, as its file has it now. */
  locate(source: RequestSource): Promise<FoundRequest | undefined>;
  /** Sends the request as its file has it now, or as it was written if the file no longer holds it. */
  sendAgain(source: RequestSource, options?: SendOptions): Promise<void>;
  /** Sends the last request again, in the chosen environment. */
  repeat(): Promise<void>;
  cancel(attempt: Attempt): void;
  /** Carries out a remedy, and sends again where that is its point. */
  applyRemedy(remedy: Remedy, attempt: Attempt): Promise<void>;
  /** True for the second click of a double click on the target, which must then send nothing. */
  isDoubleClick(target: string): boolean;
  /** Oldest first. */
  readonly inFlight: readonly ExchangeState[];
  /** A prompt or a confirmation is waiting for the user. */
  readonly isAsking: boolean;
  readonly onExchange: vscode.Event<ExchangeEvent>;
  /** Every event of every send. Listeners are not awaited: one that needs a body later holds it at once. */
  readonly onEvent: vscode.Event<RunEvent>;
  /** Loads the engine on first use. */
  session(): Promise<Session>;
  /** The engine if it has been loaded; before that there is no response, cookie or script variable to ask it for. */
  readonly startedSession: Promise<Session> | undefined;
}

export interface ResponseViews {
  /** Shows a request that is in flight, or a finished result, such as one from the history or a test run. */
  show(shown: ExchangeState | RequestResult): Promise<void>;
  /** The finished result that the user is looking at. */
  current(): RequestResult | undefined;
}

/** What each request last gave, in the environment that is chosen for its file. */
export interface RequestResults {
  statusOf(file: string, document: HttpDocument, request: RequestNode): RequestStatus | undefined;
  /** Shows the request in flight, or its last result. False if none is kept. */
  show(file: string, requestId: string): Promise<boolean>;
  readonly onDidChange: vscode.Event<void>;
}

/** What the editor's features share. Each feature has one `register…(services)` function. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly documents: Documents;
  readonly requestFiles: WorkspaceFiles;
  readonly environments: EnvironmentChoice;
  readonly ids: RequestIds;
  readonly anchors: Anchors;
  readonly records: Records;
  readonly sender: Sender;
  readonly responses: ResponseViews;
  readonly results: RequestResults;
}
