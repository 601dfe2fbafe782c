// How a body is shown, as the messages between the extension host and the webview carry it.
import type { BodyKind } from '../view/body-kind';
import type { CodeToken } from '../view/code/tokens';
import type { TypeNotation, ViewStatus } from '../view/protocol';
import type { Row } from '../view/rows';
import type { Delimiter } from '../view/table/cells';

export type BodyMode = 'formatted' | 'table' | 'raw' | 'preview' | 'hex';

/** How the user wants to see a body. What is absent follows from the body. */
export interface BodyChoice {
  readonly mode?: BodyMode;
  readonly encoding?: string;
  readonly filter?: string;
  readonly delimiter?: Delimiter;
}

export interface TimedRow extends Row {
  /** When the row arrived, for a stream. */
  readonly time?: number;
}

export type BodyContent =
  | { readonly type: 'rows'; readonly status: ViewStatus }
  | { readonly type: 'image'; readonly bytes: Uint8Array<ArrayBuffer>; readonly mediaType: string }
  | { readonly type: 'page'; readonly html: string }
  | { readonly type: 'media'; readonly kind: 'audio' | 'video'; readonly mediaType: string }
  | { readonly type: 'document'; readonly name: string }
  | { readonly type: 'message'; readonly text: string };

export interface BodyState {
  /** Differs whenever the rows are different ones. */
  readonly view: number;
  readonly kind: BodyKind;
  readonly mode: BodyMode;
  readonly modes: readonly BodyMode[];
  readonly encoding: string;
  readonly delimiter?: Delimiter;
  readonly size: number;
  /** `count` is absent while the filter runs. With an error, the whole body is shown. */
  readonly filter?: { readonly path: string; readonly count?: number; readonly error?: string };
  readonly content: BodyContent;
}

/** Audio and video reach the webview piece by piece. */
export interface BodyPiece {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly isLast: boolean;
}

export type BodyAction = { readonly name: 'copyType'; readonly notation: TypeNotation } | { readonly name: 'openPdf' };

export type TokenName = 'key' | 'string' | 'element' | 'attribute' | Exclude<CodeToken, 'plain'>;
export type TokenColours = Partial<Record<TokenName, string>>;
