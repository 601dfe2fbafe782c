const DEEPEST_NESTING = 4;

function patternOf(depth: number): string {
  const inner = depth > 1 ? `(?:${patternOf(depth - 1)}[^{}]*)*` : '';
  return String.raw`\{\{(?!\})[^{}]*${inner}\}\}`;
}

/** The source of a pattern for one placeholder with any that are nested in it, for where one decides what a line is. */
export const PLACEHOLDER = patternOf(DEEPEST_NESTING);

const LONE_PLACEHOLDER = new RegExp(`^${PLACEHOLDER}$`);

export function isLonePlaceholder(text: string): boolean {
  return text.startsWith('{{') && LONE_PLACEHOLDER.test(text);
}
