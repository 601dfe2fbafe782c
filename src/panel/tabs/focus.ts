const OPEN_TAB = '[role=tabpanel]:not([hidden])';

/** The rows or the table of the body, if that tab is open. */
export function openRows(): HTMLElement | null {
  return document.querySelector(`${OPEN_TAB} :is([role=tree], [role=grid])`);
}

export function openSheet(): HTMLElement | null {
  return document.querySelector(`${OPEN_TAB}.sheet`);
}

/** Gives the focus to what the user is most likely to read or press. */
export function focusContent(): void {
  const others = ['.remedies button', `${OPEN_TAB}.sheet`, '[role=tab][aria-selected=true]', 'button'];
  (openRows() ?? others.map((selector) => document.querySelector<HTMLElement>(selector)).find(Boolean))?.focus();
}
