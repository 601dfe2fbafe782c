import { endOfString } from './json-balance';
import { detachedToken, placeholdersIn } from './placeholders';
import type { Token } from './tree';

const NOTABLE = /["/\u00a0]/g;

/**
 * The lines of a JSON body without the comments outside its strings, and with plain spaces for non-breaking ones.
 * A line that needs no change is returned as it is, and one that held only a comment is left out.
 */
export function withoutJsonComments<Line extends Token>(lines: readonly Line[]): Line[] {
  let inBlock = false;
  return lines.flatMap((line) => {
    if (!inBlock && !/\/[/*]|\u00a0/.test(line.text)) return [line];
    const text = withStandIns(line.text);
    let kept = '';
    for (let at = 0; at < text.length;) {
      if (inBlock) {
        const close = text.indexOf('*/', at);
        inBlock = close < 0;
        at = inBlock ? text.length : close + 2;
        continue;
      }
      NOTABLE.lastIndex = at;
      const next = NOTABLE.exec(text)?.index ?? text.length;
      kept += line.text.slice(at, next);
      if (text.startsWith('//', next)) {
        kept = kept.trimEnd();
        break;
      }
      inBlock = text.startsWith('/*', next);
      at = inBlock ? next + 2 : text.charAt(next) === '"' ? endOfString(text, next) + 1 : next + 1;
      if (!inBlock) kept += text.charAt(next) === '\u00a0' ? ' ' : line.text.slice(next, at);
    }
    if (kept === line.text) return [line];
    return kept.trim() === '' ? [] : [{ ...line, text: kept }];
  });
}

/** Digits in place of each placeholder, which are valid in a string, as a value and beside other digits. */
export function withStandIns(text: string): string {
  if (!text.includes('{{')) return text;
  let replaced = '';
  for (const { start, end } of placeholdersIn(detachedToken(text)))
    replaced += text.slice(replaced.length, start) + '1'.repeat(end - start);
  return replaced + text.slice(replaced.length);
}
