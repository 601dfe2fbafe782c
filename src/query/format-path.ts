/** A member's name or an element's index. */
export type PathKey = string | number;

/** The JSONPath of one value. It holds no brace or line break, so it can stand in a placeholder or an assertion. */
export function formatJsonPath(keys: readonly PathKey[]): string {
  return `$${keys.map(formatKey).join('')}`;
}

function formatKey(key: PathKey): string {
  if (typeof key === 'number') return `[${key}]`;
  if (/^[A-Za-z_]\w*$/.test(key)) return `.${key}`;
  const inner = JSON.stringify(key).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'");
  return `['${escapeUnwritable(inner)}']`;
}

/** Gives `\u` escapes to braces, and to the characters that an editor hides or takes for a space or a line end. */
export function escapeUnwritable(quotedText: string): string {
  return quotedText.replace(
    /[{}\u007f-\u00a0\u1680\u2000-\u200f\u2028-\u202f\u205f-\u2069\u3000\ufeff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
