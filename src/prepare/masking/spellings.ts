/** One way to read the text at some place: the character that it stands for, and where its spelling ends. */
export interface Reading {
  readonly code: number;
  readonly end: number;
}

/** Escapes inside escapes, as for JSON in a JSON string or a URL in a query. */
const LAYERS = 2;
const LONGEST_SPELLING = 64;
const [PERCENT, AMPERSAND, BACKSLASH] = [0x25, 0x26, 0x5c];
const LETTER_ESCAPES = new Map(Object.entries({ b: 8, t: 9, n: 10, f: 12, r: 13 }));
const SELF_ESCAPES = new Set([0x22, 0x27, 0x2f, BACKSLASH]);
const ENTITIES = new Map(Object.entries({ quot: 0x22, amp: AMPERSAND, apos: 0x27, lt: 0x3c, gt: 0x3e }));
const ENTITY = /(?:(?:#|%23)(?:x([\da-f]{1,8})|(\d{1,8}))|([a-z]{2,4}))(?:;|%3b)/iy;
const UNFINISHED = /(?:[\w%\\&#;.*\r\xe2\x80]*|[\ud800-\udbff])$/y;

/** Whether `readingsAt` could give anything but this one ASCII character. */
export function hasOtherReadings(code: number): boolean {
  return code > 0x7f || code === PERCENT || code === AMPERSAND || code === BACKSLASH || code === 0x0d;
}

/** The character itself, and what it means as the start of a percent escape, a JSON escape or an XML entity. */
export function readingsAt(text: string, at: number, layers: number = LAYERS): Reading[] {
  const code = text.codePointAt(at);
  if (code === undefined) return [];
  const readings = [{ code, end: at + (code > 0xffff ? 2 : 1) }];
  if (text.startsWith('\r\n', at)) readings.push({ code: 0x0a, end: at + 2 });
  for (let layer = 0, from = 0; layer < layers && from < readings.length; layer++) {
    const starts = readings.slice(from);
    from = readings.length;
    for (const start of starts) readings.push(...escapesAfter(text, start, layers - 1));
  }
  return readings;
}

/** Whether more text could change what the end of this one means, from `at` on. */
export function isUnfinished(text: string, at: number): boolean {
  UNFINISHED.lastIndex = at;
  return text.length - at < LONGEST_SPELLING && UNFINISHED.test(text);
}

function escapesAfter(text: string, { code, end }: Reading, layers: number): Reading[] {
  if (code === PERCENT) return hexAt(text, end, 2);
  if (code === AMPERSAND) return entityAt(text, end);
  return code === BACKSLASH ? jsonEscapeAt(text, end, layers) : [];
}

function hexAt(text: string, at: number, count: number): Reading[] {
  const digits = text.slice(at, at + count);
  return digits.length === count && /^[\da-f]+$/i.test(digits) ? [{ code: parseInt(digits, 16), end: at + count }] : [];
}

function entityAt(text: string, at: number): Reading[] {
  ENTITY.lastIndex = at;
  const [, hex, decimal, name = ''] = ENTITY.exec(text) ?? [];
  const code = hex ? parseInt(hex, 16) : decimal ? Number(decimal) : ENTITIES.get(name);
  return code !== undefined && code <= 0x10ffff ? [{ code, end: ENTITY.lastIndex }] : [];
}

function jsonEscapeAt(text: string, at: number, layers: number): Reading[] {
  const letter = text.charAt(at);
  const code = LETTER_ESCAPES.get(letter);
  if (code !== undefined) return [{ code, end: at + 1 }];
  if (letter !== 'u') return readingsAt(text, at, layers).filter((next) => SELF_ESCAPES.has(next.code));
  const units = hexAt(text, at + 1, 4);
  const [high] = units;
  if (!high || high.code >> 10 !== 0xd800 >> 10) return units;
  const pairs = readingsAt(text, high.end, layers)
    .flatMap((next) => (next.code === BACKSLASH && text.charAt(next.end) === 'u' ? hexAt(text, next.end + 1, 4) : []))
    .filter((low) => low.code >> 10 === 0xdc00 >> 10)
    .map((low) => ({ code: 0x10000 + ((high.code & 0x3ff) << 10) + (low.code & 0x3ff), end: low.end }));
  return [high, ...pairs];
}
