// When the start of a secret counts as that secret, cut short. Much of a private file is plain words and addresses, so
// `password` must not be masked because `password123` is a secret, nor one URL because another has the same host.
import { type Branch, follow, treeBytes } from './secret-tree';
import { isUnfinished } from './spellings';

/** Shorter values would match all over ordinary text. */
export const SHORTEST_SECRET = 4;
/** So much of a secret is masked whatever follows it. */
export const LONG_START = 256;
const SHORTEST_RANDOM_START = 8;
const SHORTEST_START = 12;

const [HASH, DOT] = [0x23, 0x2e];
const NEXT_SEGMENT = /\.[\w-]/y;
const WORD_CHARACTER = /[\w-]/y;
/** An ellipsis in its spellings, or stars, perhaps after half an escape. */
const CUT_MARK = /(?:[%\\&][\w#]{0,6})?(?:…|\xe2\x80\xa6|\\u2026|%e2%80%a6|\.{3}|\*{3,64})/iy;
const TAIL = new RegExp(`[^\\s"'<>]{0,${LONG_START}}`, 'y');
const ORIGIN = /^\w+:(?:\/\/?[\w.:-]*(?:\/|$)|\/?$)/;
const JSON_CONTAINER = /^[[{]\s*["[{]/;

/**
 * The text before `at` spells `depth` bytes of a secret. Gives the end of what to mask if the secret was cut there, and
 * 0 if not. Unless the text `isWhole`, gives `undefined` where only more of it can tell.
 */
export function endOfCutSecret(
  text: string,
  at: number,
  { branch, depth }: { branch: Branch; depth: number },
  isWhole: boolean,
): number | undefined {
  if (depth >= LONG_START) return at;
  if (matchAt(WORD_CHARACTER, text, at)) return 0;
  if (!isWhole && isUnfinished(text, at)) return undefined;
  // Two JWTs share their header, and two addresses a name, and each goes on in its own way after the dot.
  if (follow(branch, depth, DOT) && matchAt(NEXT_SEGMENT, text, at)) return 0;
  const start = branch.bytes.slice(0, depth);
  const own = start.replace(ORIGIN, '');
  if (own.length < SHORTEST_SECRET || JSON_CONTAINER.test(start)) return 0;
  const mark = matchAt(CUT_MARK, text, at);
  if (mark) {
    const tail = matchAt(TAIL, text, at + mark.length);
    if (!isWhole && at + mark.length + tail.length === text.length) return undefined;
    const length = lengthOfEnding(branch.bytes, tail);
    return length > 0 ? at + mark.length + length : at;
  }
  const looksRandom = own === start && /[a-z][A-Z]|[A-Za-z]\d|\d[A-Za-z]/.test(own);
  const isTelling = own.length >= (looksRandom ? SHORTEST_RANDOM_START : SHORTEST_START);
  // A URL is sent only up to its `#`.
  return isTelling || follow(branch, depth, HASH) ? at : 0;
}

/** For a secret whose middle was left out: how much of `tail` is its ending. */
function lengthOfEnding(secret: string, tail: string): number {
  const bytes = treeBytes(Buffer.from(tail, 'latin1'));
  let length = bytes.length;
  while (length >= SHORTEST_SECRET && !secret.endsWith(bytes.slice(0, length))) length--;
  return length >= SHORTEST_SECRET ? length : 0;
}

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}
