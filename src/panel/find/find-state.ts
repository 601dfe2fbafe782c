import { createContext } from 'preact';
import { useContext, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../errors';
import { patternOf, type Search } from '../../view/search';

/** One search for all tabs. It is made in the tab that is open. */
export interface Find {
  readonly isOpen: boolean;
  readonly search: Search;
  /** Why the search is no regular expression. */
  readonly mistake: string | undefined;
  /**
   * What the user has asked for that no box has done yet. A box that merely comes back, with another tab or response,
   * takes no focus and scrolls nowhere.
   */
  readonly pending: { focus: boolean; reveal: boolean };
  readonly open: () => void;
  readonly close: () => void;
  readonly change: (search: Partial<Search>) => void;
}

export const FindContext = createContext<Find | undefined>(undefined);

export function useFind(): Find {
  return useContext(FindContext)!;
}

export function useFindState(screenId: number): Find {
  const [state, setState] = useState<Pick<Find, 'isOpen' | 'search' | 'pending'>>({
    isOpen: false,
    search: { text: '', matchCase: false, isRegex: false },
    pending: { focus: false, reveal: false },
  });
  const shown = useRef(screenId);
  // What no box took up, as over an image, must not take the focus from the editor when a later response has text.
  if (shown.current !== screenId) state.pending.focus = state.pending.reveal = false;
  shown.current = screenId;
  return {
    ...state,
    mistake: mistakeIn(state.search),
    open: () => setState(({ search }) => ({ search, isOpen: true, pending: { focus: true, reveal: true } })),
    close: () => setState((before) => ({ ...before, isOpen: false })),
    change: (changed) =>
      setState(({ isOpen, search }) => ({
        isOpen,
        search: { ...search, ...changed },
        pending: { focus: false, reveal: true },
      })),
  };
}

function mistakeIn(search: Search): string | undefined {
  try {
    return void patternOf(search);
  } catch (error) {
    return messageOf(error);
  }
}
