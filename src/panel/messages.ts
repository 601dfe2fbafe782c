// Every message between the extension host and the webview.
import type { SavedFile } from '../body/response';
import type { Bookmark, FoundBookmark, Landmark } from '../view/bookmark';
import type { Fold, JsonValue, Match, Place, Range } from '../view/rows';
import type { Search, Span, TextMatch } from '../view/search';
import type { CheckResult, ScriptLog } from '../checks/results';
import type { SourceLocation, Warning } from '../errors';
import type { Header } from '../headers';
import type { Hop, Progress, StatusAndHeaders } from '../transport/exchange';
import type { BodyAction, BodyChoice, BodyPiece, BodyState, TimedRow, TokenColours } from './body-state';

/** One sending of a request, as far as it has come. Secrets are masked in all but the response's head. */
export interface Screen {
  /** Differs for each exchange that a panel shows. */
  readonly id: number;
  /** The same for each sending of one request. */
  readonly request: string;
  readonly method: string;
  readonly url: string;
  readonly environment: string | undefined;
  readonly location: SourceLocation;
  readonly elapsedMs: number;
  /** Whether there is a request to show. */
  readonly isPrepared: boolean;
  readonly progress?: Progress;
  readonly warnings: readonly Warning[];
  readonly response?: ResponseSummary;
  /** Absent while the request is in flight. */
  readonly ending?: Ending;
}

export interface ResponseSummary extends StatusAndHeaders {
  readonly httpVersion: string;
  readonly trailers: readonly Header[];
  readonly hops: readonly HopSummary[];
  readonly size: number;
  readonly transferredBytes: number;
  readonly saved?: SavedFile;
  /** Events or messages, which are read as they come and end when the user stops them. */
  readonly isStream: boolean;
  readonly hasChannel: boolean;
}

export interface HopSummary extends Omit<Hop, 'sent'> {
  readonly method: string;
  readonly url: string;
}

export interface Ending {
  readonly verdict: 'done' | 'failed' | 'cancelled' | 'skipped';
  readonly durationMs: number;
  readonly failure?: Failure;
  readonly notes: readonly string[];
  readonly checks: readonly CheckResult[];
  readonly logs: readonly ScriptLog[];
}

export interface Failure {
  readonly message: string;
  readonly location?: SourceLocation;
  /** The labels of the buttons. */
  readonly remedies: readonly string[];
}

export interface SentRequests {
  /** One for each hop; or the request as it was prepared, if no response came. */
  readonly requests: readonly SentRequest[];
  readonly hasSecrets: boolean;
}

export interface SentRequest {
  readonly line: string;
  readonly headers: readonly Header[];
  readonly body: readonly { readonly text: string; readonly isRemark: boolean }[];
}

export interface Preferences {
  readonly wrap: boolean;
  readonly readableEscapes: boolean;
  readonly isPinned: boolean;
}

/** What the webview can ask. Questions about rows are answered for the view that they name, or refused. */
export interface Questions {
  rows(view: number, first: number): TimedRow[];
  fold(view: number, row: number): Fold | undefined;
  outerFolds(view: number): Fold[];
  describe(view: number, row: number, column: number): JsonValue;
  find(view: number, search: Search | null, from: Place, backwards: boolean): Match | undefined;
  marks(view: number, first: number): Span[][];
  findInTexts(texts: readonly string[], search: Search): TextMatch[];
  landmarks(view: number, rows: readonly number[]): Landmark[];
  findBookmark(view: number, bookmark: Bookmark): FoundBookmark | undefined;
  bodyPiece(view: number, start: number): BodyPiece;
  sentRequests(revealsSecrets: boolean): SentRequests;
  sendMessage(text: string): void;
  tokenColours(themeId: string): TokenColours;
}

export type QuestionName = keyof Questions;
export type ValueAction = 'copyValue' | 'copyPath' | 'capture' | 'assert';
export type LinkAction = 'follow' | 'add' | 'copy';
export type PanelCommand = 'cancel' | 'sendAgain' | 'saveBody' | 'saveFull' | 'openInEditor' | 'compare' | 'pin';

export type ToHost =
  | { readonly type: 'ready' }
  | { readonly type: 'ask'; readonly id: number; readonly name: QuestionName; readonly args: readonly unknown[] }
  | { readonly type: 'choose'; readonly choice: BodyChoice }
  | { readonly type: 'bodyAction'; readonly action: BodyAction }
  | { readonly type: 'pickEncoding' }
  | { readonly type: 'toggle'; readonly preference: 'wrap' | 'readableEscapes' }
  | { readonly type: 'command'; readonly command: PanelCommand }
  | { readonly type: 'remedy'; readonly index: number }
  | { readonly type: 'reveal'; readonly location: SourceLocation }
  | { readonly type: 'revealSaved' }
  | { readonly type: 'copyText'; readonly text: string }
  | { readonly type: 'copyRange'; readonly view: number; readonly range: Range }
  | ({ readonly type: 'value'; readonly view: number; readonly action: ValueAction } & Place)
  | { readonly type: 'header'; readonly header: Header; readonly action: 'capture' | 'assert' }
  /** `target` is relative to the URL of a hop, by default the last. */
  | { readonly type: 'link'; readonly target: string; readonly hop?: number; readonly action: LinkAction };

/** What a panel comes back to after a reload of the window. VS Code stores it. */
export interface ShownEntry {
  readonly record: string;
  readonly isPinned: boolean;
}

export type ToWebview =
  /** A body that is absent stays as it was, unless the screen is another one. */
  | { readonly type: 'show'; readonly screen?: Screen; readonly body?: BodyState; readonly preferences: Preferences }
  | { readonly type: 'remember'; readonly shown: ShownEntry }
  | { readonly type: 'body'; readonly body: BodyState }
  | { readonly type: 'answer'; readonly id: number; readonly answer?: unknown; readonly error?: string }
  | { readonly type: 'focus'; readonly target: 'content' | 'find' };
