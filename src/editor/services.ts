import type * as vscode from 'vscode';
import type { Remedy } from '../errors';
import type { SaveTarget } from '../prepare/request';
import type { Workspace } from '../prepare/workspace';
import type { Attempt, Outcome, RequestResult, RequestSource, RunEvent, RunListener } from '../run/events';
import type { RunTarget } from '../run/options';
import type { Session } from '../run/session';
import type { HttpDocument } from '../syntax/tree';
import type { WorkspaceFiles } from './request-files/workspace-files';

export interface Documents {
  /** Parsed once for each version. In Markdown only the `http` fences count, at their own offsets. */
  parse(document: vscode.TextDocument): HttpDocument;
  /** The engine's name for a document, and back. */
  fileOf(uri: vscode.Uri): string;
  uriOf(file: string): vscode.Uri;
  workspaceOf(file: string): Workspace;
  unsavedText(file: string): string | undefined;
}

export interface EnvironmentChoice {
  /** Each workspace folder has its own. Without a file: that of the first folder, or of a window that has none. */
  of(file: string | undefined): string | undefined;
  /** For the folder of a file, or for every folder. A folder's own path will do for the file. */
  select(name: string | undefined, file?: string): Promise<void>;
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
  readonly signal?: AbortSignal;
  /** Gets the events of this send alone. */
  readonly listener?: RunListener;
}

export type RequestStatus =
  | { readonly state: 'sending' }
  | { readonly state: Outcome; readonly status?: number; readonly statusText?: string; readonly durationMs: number };

export interface Sender {
  send(targets: readonly RunTarget[], options?: SendOptions): Promise<void>;
  /** Sends the request as its file has it now, or as it was written if the file no longer holds it. */
  sendAgain(source: RequestSource, options?: SendOptions): Promise<void>;
  cancel(attempt: Attempt): void;
  /** Carries out a remedy, and sends again where that is its point. */
  applyRemedy(remedy: Remedy, attempt: Attempt): Promise<void>;
  /** In the chosen environment. */
  statusOf(file: string, key: string): RequestStatus | undefined;
  /** Fires with the file. */
  readonly onDidChangeStatus: vscode.Event<string>;
  /** Every event of every send. Listeners are not awaited: one that needs a body later holds it at once. */
  readonly onEvent: vscode.Event<RunEvent>;
  /** Loads the engine on first use. */
  session(): Promise<Session>;
  /** The engine if it has been loaded; before that there is no response, cookie or script variable to ask it for. */
  readonly startedSession: Promise<Session> | undefined;
}

export interface ResponseViews {
  /** Draws the events of a send as they come. Whatever it needs of a body later, it holds before it returns. */
  follow(event: RunEvent): void;
  /** Shows a finished result, such as one from the history or a test run. */
  show(result: RequestResult): Promise<void>;
  /** The finished result that the user is looking at. */
  current(): RequestResult | undefined;
}

/** What the editor's features share. Each feature has one `register…(services)` function. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly documents: Documents;
  readonly requestFiles: WorkspaceFiles;
  readonly environments: EnvironmentChoice;
  readonly sender: Sender;
  readonly responses: ResponseViews;
}
