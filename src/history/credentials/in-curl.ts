import { readOptions } from '../../syntax/curl/options';
import { splitWords } from '../../syntax/curl/words';
import type { RequestNode, Token } from '../../syntax/tree';
import type { Concealer, Edit } from './concealer';
import { cookieParts, loginParts, type PartsOf, partsOfHeader, urlParts, valueParts } from './parts';

/** Also the options that a send ignores, since their text is stored all the same. */
const OPTIONS = new Map<string, PartsOf>([
  ['user', loginParts],
  ['proxy-user', loginParts],
  ['oauth2-bearer', valueParts],
  ['pass', valueParts],
  ['url', urlParts],
  ['proxy', urlParts],
  // Without a `=` it names a file.
  ['cookie', (text) => (text.includes('=') ? cookieParts(text) : [])],
  ['header', headerLineParts],
  ['proxy-header', headerLineParts],
]);

export function curlEdits(text: string, { requestLine, end }: RequestNode, concealer: Concealer): Edit[] {
  const start = requestLine.start + Math.max(text.slice(requestLine.start, end).search(/curl/i), 0);
  const words = splitWords(text, start, end).words.slice(1);
  const wordsByEnd = new Map(words.map((word) => [word.end, word]));
  return readOptions(words).flatMap(({ name, value }) => {
    const partsOf = OPTIONS.get(name);
    const word = value && wordsByEnd.get(value.end);
    if (!partsOf || !value || !word) return [];
    const masked = concealer.conceal(value.text, partsOf);
    return masked === value.text ? [] : rewritten(text, word, value.text, masked);
  });
}

/** Where the shell's quoting breaks the value up, the whole word is written anew. */
function rewritten(text: string, word: Token, value: string, masked: string): Edit {
  const at = text.slice(word.start, word.end).lastIndexOf(value);
  if (at >= 0) return { start: word.start + at, end: word.start + at + value.length, text: masked };
  const whole = word.text.slice(0, -value.length) + masked;
  return { ...word, text: `"${whole.replaceAll('"', '\\"')}"` };
}

function headerLineParts(line: string): ReturnType<PartsOf> {
  const from = line.indexOf(':') + 1;
  const parts = partsOfHeader(line.slice(0, from - 1).trim())?.(line.slice(from)) ?? [];
  return parts.map(({ start, end }) => ({ start: from + start, end: from + end }));
}
