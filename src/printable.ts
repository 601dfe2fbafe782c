/** Control characters but tab and line feed, and the marks that reorder text or end a line. */
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** Spells out what a terminal would act on, as in `\u001b`. A CRLF is a line feed. */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(UNPRINTABLE, escapeOf);
}

/** For text inside a line of ours, which must not be able to start another. */
export function printableLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n');
}

/** The escapes are JSON's own, so the value stays the same. */
export function printableJson(value: unknown, indent?: number): string {
  return printable(JSON.stringify(value, undefined, indent));
}

export function escapeOf(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
