import type { Session } from '../../run/session';
import type { Span } from '../../syntax/tree';
import type { Analysis } from '../analysis';

/** It replaces its span. */
export interface Suggestion extends Span {
  readonly kind:
    'keyword' | 'header' | 'value' | 'variable' | 'dynamic' | 'request' | 'key' | 'file' | 'folder' | 'snippet';
  readonly label: string;
  /** That of a snippet has tab stops. */
  readonly text: string;
  /** Shown beside the label: a value or a description. */
  readonly detail?: string;
  readonly origin?: string;
  /** What the typed text is matched with, where that is not the label. */
  readonly filter?: string;
  /** The part of the text that is only an example, and is selected to be typed over. */
  readonly example?: string;
  /** More is to be chosen right after it. */
  readonly continues?: boolean;
}

export interface Caret {
  readonly analysis: Analysis;
  readonly session?: Session;
  readonly offset: number;
  /** The line's text on either side. */
  readonly before: string;
  readonly after: string;
}

export type Offer = Omit<Suggestion, 'start' | 'end' | 'text'> & { readonly text?: string };

/** The offers replace what was typed just before the caret. The text is the label unless it is given. */
export function replacing(typed: string, { offset }: Caret, offers: readonly Offer[]): Suggestion[] {
  return offers.map((offer) => ({
    ...offer,
    text: offer.text ?? offer.label,
    start: offset - typed.length,
    end: offset,
  }));
}
