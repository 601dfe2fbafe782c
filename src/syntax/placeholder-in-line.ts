import { placeholderEnd } from './placeholders';

/** The offset after the placeholder that starts at `from`, or `from` itself if none does. */
export function afterPlaceholder(text: string, from = 0): number {
  return text.startsWith('{{', from) ? Math.max(placeholderEnd(text, from), from) : from;
}

export function isLonePlaceholder(text: string): boolean {
  return text !== '' && afterPlaceholder(text) === text.length;
}
