// Insert Snippet lists the same file. Its entries have a `word` and no `prefix`, or the editor would suggest them anywhere.
import SNIPPETS from '../../../syntaxes/snippets.json';
import type { Offer } from './suggestion';

/** Which snippets fit the line of the caret. */
export interface Room {
  /** `separated` needs a `###` of its own; `bare` has one above it, or comments that belong to it. */
  readonly request?: 'separated' | 'bare';
  /** A script that runs before the request. */
  readonly above?: boolean;
  /** Assertions and response scripts. */
  readonly below?: boolean;
}

export function snippetsFor(room: Room): Offer[] {
  return Object.values(SNIPPETS).flatMap(({ word, description, body }): Offer[] => {
    const [first = ''] = body;
    const isRequest = first.startsWith('###');
    if (!(isRequest ? room.request : first.startsWith('<') ? room.above : room.below)) return [];
    const text = body.slice(isRequest && room.request === 'bare' ? 1 : 0).join('\n');
    // The editor ranks a match in the typed case first. In upper case, `post` ties with `POST`, and the order decides.
    return [{ kind: 'snippet', label: word, filter: word.toUpperCase(), origin: description, text }];
  });
}
