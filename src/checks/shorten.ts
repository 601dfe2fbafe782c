/** Cuts a long text between words, because the first half of a secret would escape masking. */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return text;
  let end = limit;
  while (end > 0 && !/[\s",<>]/.test(text.charAt(end))) end--;
  return `${text.slice(0, end)}… (${text.length - end} more characters)`;
}
