/** Ends all shortened text. Masking knows it, and hides the start of a secret that stands before it. */
const ELLIPSIS = '…';

/** Mask first where the secrets are at hand, since that also hides the first few characters of one. */
export function shorten(text: string, longest: number): string {
  return text.length <= longest ? text : text.slice(0, longest).replace(/[\ud800-\udbff]$/, '') + ELLIPSIS;
}

/** For text that is masked only later: a word is kept whole or left out. Says how much is missing. */
export function shortenBetweenWords(text: string, longest: number): string {
  if (text.length <= longest) return text;
  let end = longest;
  while (end > 0 && !/[\s",<>]/.test(text.charAt(end))) end--;
  return `${text.slice(0, end)}${ELLIPSIS} (${text.length - end} more characters)`;
}
