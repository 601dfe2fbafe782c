import { isIndented, slice, spanOf, type SourceLine } from './source-line';
import type { Include } from './tree';

const INCLUDE = /^<(@[\w-]*)?(?:\s+(?=\S)|(?=\.{1,2}[\\/]))/;

export function includeIn(line: SourceLine): Include | undefined {
  const match = line.text.startsWith('<') ? INCLUDE.exec(line.text) : null;
  if (!match) return undefined;
  const path = slice(line, match[0].length);
  if (isIndented(line) && !/^\.{1,2}[\\/]/.test(path.text)) return undefined;
  return {
    kind: 'include',
    ...spanOf(line),
    path,
    substitutes: match[1] !== undefined,
    encoding: match[1]?.slice(1) || undefined,
  };
}
