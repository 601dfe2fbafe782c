export function isMac(): boolean {
  return navigator.userAgent.includes('Macintosh');
}

/** Cmd on macOS, Ctrl elsewhere. */
export function hasCommandKey(event: KeyboardEvent | MouseEvent): boolean {
  return isMac() ? event.metaKey : event.ctrlKey;
}
