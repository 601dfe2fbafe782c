/** Cmd on macOS, Ctrl elsewhere. */
export function hasCommandKey(event: KeyboardEvent): boolean {
  return navigator.userAgent.includes('Macintosh') ? event.metaKey : event.ctrlKey;
}
